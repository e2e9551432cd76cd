package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import io.clearway.navigate.route.Traffic;
import java.util.ArrayList;
import java.util.List;

/** Where peers that move will be, and when. Times are seconds from the start of this robot's route. */
final class Schedules {
    /** Seconds between the moments at which two ways are compared, and how far ahead. */
    private static final double CHECK_STEP = 0.2;

    private static final double CHECK_AHEAD = 60;
    /** Seconds for which a robot that is about to choose a route is taken to stay where it is. */
    private static final double DECIDING_TIME = 1.5;
    /** The poses of its schedule that such a robot is taken to follow first, as it needs them to brake. */
    private static final int BRAKING_POSES = 3;
    /** The share of its present distance that is asked of a peer which is too close already. */
    private static final double CLOSE_SHARE = 0.9;

    private Schedules() {}

    /**
     * How one robot plans around one peer.
     *
     * @param age the time on the peer's schedule at which the robot sets off
     * @param gap metres to keep between them
     * @param buffer seconds for which the peer occupies its way before and after it passes
     * @param yields whether the peer is expected to change its route
     */
    record Terms(double age, double gap, double buffer, boolean yields) {}

    /** What a peer will occupy, less what a robot that starts at a pose cannot reach in time. */
    static List<Traffic.Occupancy> occupancies(
            Timeline schedule, Body theirs, Terms terms, Body own, Pose start, double speed) {
        Polygon body = Outlines.around(own, List.of(start), 0);
        double apart = body.distanceTo(
                Outlines.around(theirs, List.of(schedule.at(terms.age)), 0),
                Double.POSITIVE_INFINITY,
                new Contact(),
                null);
        double gap = Math.max(0, Math.min(terms.gap, CLOSE_SHARE * apart));
        double dt = schedule.dt();
        double reach = own.radius() + theirs.radius() + gap;
        List<Pose> poses = schedule.poses();
        int first = (int) State.clamp(terms.age / dt, 0, poses.size() - 1);
        int last = terms.yields ? Math.min(poses.size(), first + BRAKING_POSES) - 1 : poses.size() - 1;
        List<Traffic.Occupancy> occupancies = new ArrayList<>();
        for (int i = first; i <= last; i++) {
            double enters = i * dt - terms.age;
            double leaves = terms.buffer
                    + (i < last || (last == Intent.SCHEDULE_STEPS && !terms.yields)
                            ? enters + dt
                            : terms.yields ? DECIDING_TIME : Double.POSITIVE_INFINITY);
            List<Pose> stretch = poses.subList(i, Math.min(i + 1, last) + 1);
            if (stretch.stream().allMatch(pose -> pose.distanceTo(start) - 2 * reach > speed * leaves)) {
                continue;
            }
            Polygon region = Outlines.around(theirs, stretch, gap);
            // A robot cannot be asked to have left already.
            boolean underfoot = enters <= terms.buffer && body.closerThan(region, 0);
            occupancies.add(
                    new Traffic.Occupancy(region, underfoot ? Math.max(enters, 0) : enters - terms.buffer, leaves));
        }
        return occupancies;
    }

    /** Whether a peer comes to a body of some radius at a place, within some seconds of a time on its schedule. */
    static boolean comesTo(Peer peer, Pose place, double radius, double age, double within) {
        Timeline schedule = peer.schedule();
        double reach = radius + peer.identity().body().radius();
        for (double time = age; time < Math.min(age + within, schedule.duration()); time += schedule.dt()) {
            if (schedule.at(time).distanceTo(place) < reach) {
                return true;
            }
        }
        return false;
    }

    /** The rest of a route, for {@link #meets}. */
    static Timeline ahead(Route route, double clock) {
        return Timeline.of(route, clock, CHECK_STEP, (int) (CHECK_AHEAD / CHECK_STEP));
    }

    /** The time at which a body on a way first comes within {@code gap} of a peer, or infinity. */
    static double meets(Peer peer, double age, double gap, Body own, Timeline way) {
        Timeline schedule = peer.schedule();
        Body theirs = peer.identity().body();
        double reach = own.radius() + theirs.radius() + gap;
        double left = schedule.duration() - age;
        // Nothing is known of what follows the start of a long route.
        double until = schedule.poses().size() > Intent.SCHEDULE_STEPS ? left : Math.max(left, way.duration());
        for (double time = CHECK_STEP; time <= until + CHECK_STEP; time += CHECK_STEP) {
            Pose mine = way.at(time);
            Pose other = schedule.at(time + age);
            if (Math.abs(mine.x() - other.x()) < reach
                    && Math.abs(mine.y() - other.y()) < reach
                    && mine.distanceTo(other) < reach
                    && Outlines.around(own, List.of(mine), 0)
                            .closerThan(Outlines.around(theirs, List.of(other), 0), gap)) {
                return time;
            }
        }
        return Double.POSITIVE_INFINITY;
    }
}
