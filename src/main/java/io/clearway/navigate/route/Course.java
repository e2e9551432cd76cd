package io.clearway.navigate.route;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.Z;

import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Via;
import java.util.List;

/** The points before a goal, and how many of them a robot has passed. Any search takes up from there. */
public final class Course {
    /** The shares of a point's radius that count as passing it: with an exact pose, and with the least certain one. */
    private static final double MOST_SHARE = 0.85;

    private static final double LEAST_SHARE = Tour.CUT_SHARE + 0.15;
    /** A search looks this many seconds of driving past the next point, but at no more than so many points. */
    private static final double LOOK_AHEAD = 6;

    private static final int MAX_AHEAD = 32;
    /** Seconds before the end of a route that stops short of the goal at which the next is searched, and between tries. */
    private static final double RENEW_BEFORE = 3.5;

    private static final double RENEW_PERIOD = 1.5;
    /** Seconds between the states of a route that are held against the points. */
    private static final double TRIAL_STEP = 0.05;

    private final RobotSpec spec;
    private final List<Via> via;
    private final Goal goal;
    private final double[] before = new double[State.SIZE];
    private boolean seen;
    /** Whether the last search went all the way. On a round, the goal may also be a point on the way. */
    private boolean askedForAll;

    private int passed;
    private double renewedAt = Double.NEGATIVE_INFINITY;

    public Course(RobotSpec spec, List<Via> via, Goal goal) {
        this.spec = spec;
        this.via = List.copyOf(via);
        this.goal = goal;
    }

    public int passed() {
        return passed;
    }

    /** The points that are still to be passed. */
    public int left() {
        return via.size() - passed;
    }

    /** Notes where the robot is, and returns whether it has passed a point since the last call. It allocates nothing. */
    public boolean advance(double[] state, double uncertainty) {
        int earlier = passed;
        while (left() > 0 && passes(via.get(passed), seen && passed == earlier ? before : state, state, uncertainty)) {
            passed++;
        }
        State.copy(state, before);
        seen = true;
        return passed > earlier;
    }

    /** A fast robot can cross a small radius between two looks, so the line between them counts, unless it is a jump. */
    private boolean passes(Via next, double[] from, double[] to, double uncertainty) {
        double dx = from[X] - to[X];
        double dy = from[Y] - to[Y];
        double dz = from[Z] - to[Z];
        double px = next.point().x() - to[X];
        double py = next.point().y() - to[Y];
        double pz = next.point().z() - to[Z];
        double length = State.distance(from, to);
        double share = length > 0 && length < spec.radius()
                ? State.clamp((px * dx + py * dy + pz * dz) / (length * length), 0, 1)
                : 0;
        px -= share * dx;
        py -= share * dy;
        pz -= share * dz;
        return Math.sqrt(px * px + py * py + pz * pz)
                <= Math.max(LEAST_SHARE * next.radius(), MOST_SHARE * next.radius() - uncertainty);
    }

    /** All that is left, in one route. */
    public RouteRequest.Destination whole() {
        return left() == 0
                ? new RouteRequest.Reach(goal)
                : new RouteRequest.Through(via.subList(passed, via.size()), goal, false);
    }

    /** How many more points the robot will pass on a route, between two of its times. */
    public int passedOn(Route route, double from, double to) {
        Course trial = new Course(spec, via.subList(passed, via.size()), goal);
        for (double time = from; time < to; time += TRIAL_STEP) {
            trial.advance(route.at(time), Double.POSITIVE_INFINITY);
        }
        return trial.passed;
    }

    /**
     * The next few points. A route that far is quick to find, and does not book the whole building for minutes.
     *
     * @param skipped the points that the robot will have passed when it takes up the route
     */
    public RouteRequest.Destination ahead(int skipped) {
        int first = passed + skipped;
        int end = Math.min(first + 1, via.size());
        for (double metres = 0; end < via.size(); end++) {
            metres += via.get(end).point().distanceTo(via.get(end - 1).point());
            if (metres >= LOOK_AHEAD * spec.cruise().speed() || end - first >= MAX_AHEAD) {
                break;
            }
        }
        askedForAll = end == via.size();
        return first == end
                ? new RouteRequest.Reach(goal)
                : new RouteRequest.Through(
                        via.subList(first, end),
                        askedForAll ? goal : via.get(end).point(),
                        true);
    }

    /** Whether it is time to search on from a route that ends at a point on the way, so that the robot need not stop there. */
    public boolean wantsMore(double now, Route route, double clock) {
        boolean due = left() > 0
                && route.duration() - clock < RENEW_BEFORE
                && now - renewedAt >= RENEW_PERIOD
                && !(askedForAll && goal.holds(route.end(), spec.tolerance(), 1));
        renewedAt = due ? now : renewedAt;
        return due;
    }
}
