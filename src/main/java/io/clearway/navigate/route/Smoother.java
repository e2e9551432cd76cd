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
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Turns the search's arcs and stops into a quick, smooth route, and keeps the result only if it is proven clear. */
final class Smoother {
    private static final double[] STIFFNESS = {1, 2, 4, 8};
    private static final double DELAY_STEP = 0.3;
    private static final int MIN_SEGMENTS = 16;
    private static final int MAX_SEGMENTS = 20_000;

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
        aimed = share(spec.cruise(), 0.99, 0.95);
        allowed = share(spec.cruise(), 1, 0.98);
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
        // A soft start converges best, but in a very tight place it can wedge the body.
        return quickest(raw, 0)
                .or(() -> quickest(raw, 2))
                .flatMap(path -> fitted(path, raw.duration()))
                .or(() -> request.traffic().isEmpty()
                        ? Optional.empty()
                        : onSchedule(raw).map(this::route))
                .orElseGet(() -> unsmoothed(raw));
    }

    Route unsmoothed(TimedPath raw) {
        return route(raw.subdivide(6));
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
        TimedPath path = raw.subdivide(2).slowTo(aimed, request.start());
        for (double stiffness : Arrays.copyOfRange(STIFFNESS, firstStage, STIFFNESS.length)) {
            path = new Band(request, aimed, margin, stiffness, endYawFree, null).relax(path.resample(segments(path)));
        }
        TimedPath coarse = path;
        return proven(coarse)
                .or(() -> proven(new Band(request, aimed, margin, STIFFNESS[STIFFNESS.length - 1], endYawFree, null)
                        .relax(coarse.subdivide(3))));
    }

    /** Among traffic the search's timing is what keeps robots apart, so only the poses may move, and not far. */
    private Optional<TimedPath> onSchedule(TimedPath raw) {
        TimedPath anchor = raw.resample(segments(raw));
        TimedPath path = anchor;
        for (double stiffness : new double[] {3, 10}) {
            path = new Band(request, aimed, margin, stiffness, false, anchor).relax(path);
        }
        return proven(path);
    }

    private int segments(TimedPath path) {
        double span = Math.min(0.25, Math.min(0.7 * spec.radius() / aimed.speed(), 0.3 / aimed.turnRate()));
        return (int) State.clamp(path.duration() / span, MIN_SEGMENTS, MAX_SEGMENTS);
    }

    private Optional<TimedPath> proven(TimedPath path) {
        if (slips(path)) {
            return Optional.empty();
        }
        Dynamics arcs = Dynamics.arcs(spec.body().solid());
        Sweep sweep = new Sweep(spec.body(), arcs);
        double clearance = new Proximity(spec.body()).clearance(request.world(), path.poses[0], margin);
        sweep.begin(path.poses[0], request.safeMargin(), request.escapeFloor(clearance));
        for (int i = 0; i < path.spans.length; i++) {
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
        return slip > 0.2 * spec.tolerance().position() + 0.02 * length;
    }

    private Route route(TimedPath path) {
        return path.slowTo(allowed, request.start()).toRoute(request.start(), spec.radius());
    }
}
