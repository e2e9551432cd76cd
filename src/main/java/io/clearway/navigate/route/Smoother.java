package io.clearway.navigate.route;

import static io.clearway.core.model.State.SPEED;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Sweep;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Turns the search's arcs and stops into a quick, smooth route, and keeps the result only if it is proven clear. */
final class Smoother {
    /** The weights of the penalties against time, band after band. A soft start converges best. */
    private static final double[] STIFFNESS = {1, 3, 8};
    /** Where in that list to begin if a soft band has wedged the body in a very tight place. */
    private static final int FIRM_START = 1;
    /** Sketches tried before the pose search takes over. */
    private static final int MAX_SKETCHES = 3;
    /** The ratio of times past which a later sketch is such a detour that the pose search should try the first way. */
    private static final double LONGEST_DETOUR = 2;
    /** The ratio of times up to which waiting for traffic is as quick as what the pose search would find. */
    private static final double SLIGHT_DELAY = 1.1;
    /** The same weights for a sketch, which starts nearer its answer. */
    private static final double[] MENDING_STIFFNESS = {2, 6};
    /** The same weights for a band that keeps the search's timing. */
    private static final double[] SCHEDULED_STIFFNESS = {3, 10};
    /** Seconds between the delays that are tried to let traffic pass. */
    private static final double DELAY_STEP = 0.3;
    /** Even the shortest manoeuvre needs this many segments to speed up, turn and brake in. */
    private static final int MIN_SEGMENTS = 16;
    /** Bounds time and memory; at the longest span it is over an hour of driving. */
    private static final int MAX_SEGMENTS = 20_000;
    /** The most that one segment covers, in seconds, body radii and radians, for its chord to stand for its arc. */
    private static final double LONGEST_SPAN = 0.25;

    private static final double LONGEST_RUN = 0.7;
    private static final double LONGEST_TURN = 0.3;
    /** Pieces for each move of a path that is driven as it was found, so that it can speed up within a move. */
    private static final int RAW_PIECES = 6;
    /** Pieces for each segment of a band that cuts a corner between its nodes. */
    private static final int FINE_PIECES = 3;

    /** The shares of the top rates and accelerations that a band aims for, and of the accelerations that it may use. */
    private static final double AIMED_RATES = 0.99;

    private static final double AIMED_CHANGES = 0.95;
    private static final double ALLOWED_CHANGES = 0.98;
    /** The slip that the controller absorbs: a share of the goal's tolerance, and a share of the length. */
    private static final double SLIP_OF_TOLERANCE = 0.2;

    private static final double SLIP_OF_LENGTH = 0.02;

    private final RouteRequest request;
    private final RobotSpec spec;
    private final boolean endYawFree;
    private final double margin;
    /** Short of the real limits, so that the controller has some left to correct with. */
    private final Limits aimed;

    private final Limits allowed;

    Smoother(RouteRequest request, double margin, boolean endYawFree) {
        this.request = request;
        this.endYawFree = endYawFree;
        this.margin = margin + request.spec().cushion();
        spec = request.spec();
        aimed = share(spec.cruise(), AIMED_RATES, AIMED_CHANGES);
        allowed = share(spec.cruise(), 1, ALLOWED_CHANGES);
    }

    private static Limits share(Limits limits, double rates, double changes) {
        return new Limits(
                rates * limits.speed(),
                rates * limits.reverseSpeed(),
                changes * limits.accel(),
                rates * limits.turnRate(),
                changes * limits.turnAccel());
    }

    Route smooth(TimedPath raw) {
        if (raw.spans.length == 0) {
            return route(raw);
        }
        return quickest(raw, 0)
                .or(() -> quickest(raw, FIRM_START))
                .flatMap(path -> fitted(path, raw.duration()))
                .or(() -> request.traffic().isEmpty()
                        ? Optional.empty()
                        : onSchedule(raw).map(this::route))
                .orElseGet(() -> unsmoothed(raw));
    }

    /** Makes a route of a sketch, if bands can mend it and no traffic is in the way. A place that they cannot mend is barred. */
    Optional<Route> mend(Sketch sketch) {
        double longest = Double.POSITIVE_INFINITY;
        for (int tries = 0; tries < MAX_SKETCHES; tries++) {
            Optional<TimedPath> drawn = sketch.draw().map(untimed -> untimed.slowTo(aimed, request.start()));
            if (drawn.isEmpty()
                    || drawn.get().duration() > longest
                    || (!request.traffic().isEmpty()
                            && barelyDelayed(drawn.get()).isEmpty())) {
                break;
            }
            longest = Math.min(longest, LONGEST_DETOUR * drawn.get().duration());
            TimedPath path = relaxed(drawn.get(), MENDING_STIFFNESS);
            if (proven(path).isPresent()) {
                return barelyDelayed(polished(path));
            }
            sketch.bar(tightest(path));
        }
        return Optional.empty();
    }

    private Optional<Route> barelyDelayed(TimedPath path) {
        return fitted(path, SLIGHT_DELAY * path.duration());
    }

    private Position tightest(TimedPath path) {
        Proximity proximity = new Proximity(spec.body());
        return Position.of(Collections.min(
                Arrays.asList(path.subdivide(FINE_PIECES).poses),
                Comparator.comparingDouble(pose -> proximity.clearance(request.world(), pose, spec.radius()))));
    }

    Route unsmoothed(TimedPath raw) {
        return route(raw.subdivide(RAW_PIECES));
    }

    /** Lets the traffic go first by starting slowly, for as long as that beats the search's own timing. */
    private Optional<Route> fitted(TimedPath path, double toBeat) {
        return DoubleStream.iterate(
                        0, delay -> delay == 0 || path.duration() + delay < toBeat, delay -> delay + DELAY_STEP)
                .mapToObj(delay -> route(path.delayed(delay)))
                .filter(route -> request.traffic().admits(spec.body(), route))
                .findFirst();
    }

    private Optional<TimedPath> quickest(TimedPath raw, int firstStage) {
        TimedPath path = relaxed(
                raw.subdivide(2).slowTo(aimed, request.start()),
                Arrays.copyOfRange(STIFFNESS, firstStage, STIFFNESS.length));
        return proven(path)
                .map(this::polished)
                .or(() -> finer(path).map(fine -> grazes(fine).slowed()));
    }

    private TimedPath relaxed(TimedPath first, double[] stiffnesses) {
        TimedPath path = first;
        for (double stiffness : stiffnesses) {
            path = new Band(request, aimed, margin, stiffness, endYawFree, null).relax(path.resample(segments(path)));
        }
        return path;
    }

    private Optional<TimedPath> finer(TimedPath path) {
        return proven(new Band(request, aimed, margin, STIFFNESS[STIFFNESS.length - 1], endYawFree, null)
                .relax(path.subdivide(FINE_PIECES)));
    }

    /** Gives a proven path more nodes if it grazes something, and slows it where it still does. */
    private TimedPath polished(TimedPath path) {
        Grazes grazes = grazes(path);
        return (grazes.any() ? finer(path).map(this::grazes).orElse(grazes) : grazes).slowed();
    }

    private Grazes grazes(TimedPath path) {
        return new Grazes(request, path, margin - spec.cushion());
    }

    /** Among traffic the search's timing is what keeps robots apart, so only the poses may move, and not far. */
    private Optional<TimedPath> onSchedule(TimedPath raw) {
        TimedPath anchor = raw.resample(segments(raw));
        TimedPath path = anchor;
        for (double stiffness : SCHEDULED_STIFFNESS) {
            path = new Band(request, aimed, margin, stiffness, false, anchor).relax(path);
        }
        return proven(path);
    }

    private int segments(TimedPath path) {
        double span = Math.min(
                LONGEST_SPAN, Math.min(LONGEST_RUN * spec.radius() / aimed.speed(), LONGEST_TURN / aimed.turnRate()));
        return (int) State.clamp(path.duration() / span, MIN_SEGMENTS, MAX_SEGMENTS);
    }

    private Optional<TimedPath> proven(TimedPath path) {
        if (slips(path)) {
            return Optional.empty();
        }
        Dynamics arcs = Dynamics.arcs(spec.body().is3d());
        Sweep sweep = new Sweep(spec.body(), arcs);
        double clearance = new Proximity(spec.body()).clearance(request.world(), path.poses[0], margin);
        sweep.begin(path.poses[0], request.safeMargin(), request.escapeFloor(clearance));
        for (int i = 0; i < path.spans.length; i++) {
            Cancellation.check();
            double[] from = path.motion(i);
            double[] to = from.clone();
            System.arraycopy(path.poses[i], 0, from, 0, State.POSE_SIZE);
            System.arraycopy(path.poses[i + 1], 0, to, 0, State.POSE_SIZE);
            if (!sweep.clear(request.world(), from, to, 1)) {
                return Optional.empty();
            }
        }
        return Optional.of(path);
    }

    /** Slip is only priced, so a short manoeuvre can collapse into a slide that no wheels could follow. */
    private boolean slips(TimedPath path) {
        double slip = 0;
        double length = 0;
        for (int i = 0; i < path.spans.length; i++) {
            double step = State.distance(path.poses[i], path.poses[i + 1]);
            double run = path.motion(i)[SPEED];
            slip += run < 0 && allowed.reverseSpeed() == 0 ? step : Math.sqrt(Math.max(0, step * step - run * run));
            length += step;
        }
        return slip > SLIP_OF_TOLERANCE * spec.tolerance().position() + SLIP_OF_LENGTH * length;
    }

    private Route route(TimedPath path) {
        return path.slowTo(allowed, request.start()).toRoute(request.start(), spec.radius());
    }
}
