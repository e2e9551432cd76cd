package io.clearway.robot.sight;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;

import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.dodge.Dodger;
import io.clearway.robot.loop.Snapshot;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds a route against what is seen: leaves it to avoid someone, and says when a new one is needed. */
final class Pilot {
    /** Seconds between two choices of a manoeuvre, and between two checks of the route against still things. */
    private static final double CHOICE_PERIOD = 0.095;

    private static final double CHECK_PERIOD = 0.195;
    /** Seconds between searches for a robot that is off its route: once the way is clear, and before. */
    private static final double RETURN_PERIOD = 0.3;

    private static final double ASIDE_PERIOD = 1;
    /** The most seconds ahead of the robot at which a new route begins. */
    private static final double LONGEST_LEAD = 0.3;
    /** In body radii beyond the margin: a route with more room than this is good enough. */
    private static final double AMPLE_ROOM = 0.3;
    /** A route is searched anew when it has lost this share of its room, and at least this many metres. */
    private static final double LOST_SHARE = 0.5;

    private static final double LEAST_LOSS = 0.003;
    /** In body radii: how far the robot may be from a route to take it up, and the spacing of the route's checks. */
    private static final double JOINS_WITHIN = 0.5;
    /** In body radii: within this distance the goal is seen as well as it will be. */
    private static final double CLOSE_RADII = 2.5;
    /** Metres of the route ahead that are checked, which is as far as things are remembered from. */
    private static final double CHECKED_LENGTH = 8;
    /** Seconds of a route ahead of the last place in which the robot's place is looked for, and the step. */
    private static final double PLACE_WINDOW = 2;

    private static final double SAMPLE = 0.05;

    private final RobotSpec spec;
    /** Seconds until the controller takes up new orders. */
    private final double period;

    private final Dodger dodger;
    private final Proximity proximity;
    private final double[] probe = new double[State.SIZE];
    private @Nullable Route guide;
    private double guideClock;
    /** The world that the guide was found in, and that of the newest search. */
    private World guideWorld;

    private World searchedWorld;
    private Optional<Route> dodge = Optional.empty();
    private double chosenAt = Double.NEGATIVE_INFINITY;
    private double checkedAt;
    private double searchedAt;
    private double searchTime;

    Pilot(RobotSpec spec, World known, double period, boolean seesBehind) {
        this.period = period;
        this.spec = spec;
        dodger = new Dodger(spec, seesBehind);
        proximity = new Proximity(spec.body());
        guideWorld = searchedWorld = known;
    }

    boolean avoiding() {
        return dodge.isPresent() && !dodger.returning();
    }

    void searching(World world, double now) {
        searchedWorld = world;
        searchedAt = now;
    }

    /** Where a moving robot will be when a search that takes as long as the last one answers, so that the routes meet. */
    double[] whenAnswered(Snapshot snapshot) {
        return predicted(snapshot, searchTime);
    }

    private double[] predicted(Snapshot snapshot, double seconds) {
        double[] state = snapshot.state.clone();
        if (!State.resting(state)) {
            double stages = Math.min(seconds / spec.tuning().dt(), snapshot.prediction.length - 1);
            double[] before = snapshot.prediction[(int) stages];
            double[] after = snapshot.prediction[(int) Math.ceil(stages)];
            Arrays.setAll(state, entry -> before[entry] + (stages - (int) stages) * (after[entry] - before[entry]));
        }
        return state;
    }

    @SuppressWarnings("ReferenceEquality") // A route is new when it is another object.
    boolean wantsAnother(Route route, Bearings bearings) {
        double now = bearings.now();
        if (dodge.isPresent() && now - searchedAt >= (dodger.returning() ? RETURN_PERIOD : ASIDE_PERIOD)) {
            return true;
        }
        if (route != guide || now - checkedAt < CHECK_PERIOD) {
            return false;
        }
        checkedAt = now;
        return narrowed(route, bearings) || endEased(route, bearings);
    }

    /** A route ends short of a goal that is tight, and from afar a wall looks thicker than it is. */
    private boolean endEased(Route route, Bearings bearings) {
        double[] end = route.end();
        if (State.distance(bearings.snapshot().state, end) > CLOSE_RADII * spec.radius()) {
            return false;
        }
        double tight = spec.tuning().margin()
                + bearings.snapshot().uncertainty
                + spec.reserve().distance()
                + AMPLE_ROOM * spec.radius() / 2;
        double had = proximity.clearance(guideWorld, end, tight);
        World seen = bearings.perception().near(bearings.known(), end[X], end[Y], spec.radius() + 2 * tight);
        return had < tight && proximity.clearance(seen, end, 2 * tight) > had + LEAST_LOSS;
    }

    private boolean narrowed(Route route, Bearings bearings) {
        double margin = spec.tuning().margin() + bearings.snapshot().uncertainty;
        double ample = margin + AMPLE_ROOM * spec.radius();
        double first = route.travelAt(guideClock);
        double next = first;
        for (double time = guideClock;
                time < route.duration() + SAMPLE && next < first + CHECKED_LENGTH;
                time += SAMPLE) {
            if (route.travelAt(time) >= next || time >= route.duration()) {
                next = route.travelAt(time) + JOINS_WITHIN * spec.radius() / 2;
                route.sample(time, probe);
                World seen = bearings.perception().near(bearings.known(), probe[X], probe[Y], spec.radius() + ample);
                double room = proximity.clearance(seen, probe, ample);
                if (room < ample) {
                    double had = proximity.clearance(guideWorld, probe, 2 * ample);
                    if (had - room > Math.max(LEAST_LOSS, LOST_SHARE * (had - margin))) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    @SuppressWarnings("ReferenceEquality") // A route is new when it is another object.
    Optional<Route> steer(Optional<Route> route, boolean free, Bearings bearings) {
        boolean fresh = route.orElse(null) != guide;
        if (fresh) {
            guide = route.orElse(null);
            guideWorld = searchedWorld;
            searchTime = Math.min(LONGEST_LEAD, bearings.now() - searchedAt + period);
        }
        Optional<Dodger.Progress> progress = route.map(current -> locate(current, fresh, bearings));
        if (!free
                || (dodge.isEmpty()
                        && bearings.perception().movers().isEmpty()
                        && bearings.perception().bystanders().isEmpty())) {
            dodge = Optional.empty();
        } else if (fresh || bearings.now() - chosenAt >= CHOICE_PERIOD) {
            chosenAt = bearings.now();
            Snapshot snapshot = bearings.snapshot();
            dodge = dodger.choose(
                    new Dodger.Scene(
                            snapshot.time + period,
                            predicted(snapshot, period),
                            snapshot.uncertainty,
                            snapshot.pace,
                            bearings.perception().movers(),
                            bearings.perception().bystanders(),
                            bearings.ground(),
                            () -> bearings.world(dodger.reach())),
                    progress);
        }
        return dodge.or(() -> route);
    }

    private Dodger.Progress locate(Route route, boolean fresh, Bearings bearings) {
        double[] state = bearings.snapshot().state;
        if (dodge.isEmpty()) {
            guideClock = bearings.clockOn(route);
            return new Dodger.Progress(route, guideClock, true);
        }
        // The controller joins a route only near its start.
        double joinsAt = route.joinTime(state, probe);
        route.sample(joinsAt, probe);
        if (State.travel(state, probe, spec.radius()) < JOINS_WITHIN * spec.radius()) {
            guideClock = joinsAt;
            return new Dodger.Progress(route, joinsAt, true);
        }
        double from = fresh ? 0 : guideClock;
        double nearest = Double.POSITIVE_INFINITY;
        for (double time = from; time < from + PLACE_WINDOW; time += SAMPLE) {
            route.sample(time, probe);
            if (State.distance(state, probe) < nearest) {
                nearest = State.distance(state, probe);
                guideClock = time;
            }
        }
        return new Dodger.Progress(route, guideClock, false);
    }
}
