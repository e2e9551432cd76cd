package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Frame;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Poses with the time from each to the next. Between two poses the robot moves at constant rates. */
final class TimedPath {
    /** Segments over which a delay is spread, so that the robot creeps off and does not jerk. */
    private static final int DELAYED_SEGMENTS = 3;
    /** Bounds the work of slowing down, which as a rule settles in a few passes. */
    private static final int MAX_PASSES = 100;
    /** The factor by which a span grows at a time, and so the most by which it ends up too long. */
    private static final double STRETCH = 1.01;
    /** Seconds: a span shorter than any that the limits allow. */
    private static final double INSTANT = 1e-3;

    final double[][] poses;
    final double[] spans;

    TimedPath(double[][] poses, double[] spans) {
        this.poses = poses;
        this.spans = spans;
    }

    /** A path for {@link #slowTo} to time. */
    static TimedPath untimed(List<double[]> poses) {
        double[] spans = new double[poses.size() - 1];
        Arrays.fill(spans, INSTANT);
        return new TimedPath(poses.toArray(new double[0][]), spans);
    }

    double duration() {
        return Arrays.stream(spans).sum();
    }

    TimedPath copy() {
        return new TimedPath(Arrays.stream(poses).map(double[]::clone).toArray(double[][]::new), spans.clone());
    }

    /** The same path, with extra time spent over its first few segments. */
    TimedPath delayed(double seconds) {
        TimedPath later = copy();
        int slowed = Math.min(DELAYED_SEGMENTS, spans.length);
        for (int i = 0; i < slowed; i++) {
            later.spans[i] += seconds / slowed;
        }
        return later;
    }

    /** The motion over a segment, laid out as the rates of a state. */
    double[] motion(int segment) {
        double[] a = poses[segment];
        double[] b = poses[segment + 1];
        double[] motion = new double[State.SIZE];
        motion[SPEED] = new Frame()
                .set(0, 0, 0, (a[YAW] + b[YAW]) / 2, (a[PITCH] + b[PITCH]) / 2)
                .ahead(b[X] - a[X], b[Y] - a[Y], b[Z] - a[Z]);
        motion[YAW_RATE] = b[YAW] - a[YAW];
        motion[PITCH_RATE] = b[PITCH] - a[PITCH];
        return motion;
    }

    /** The distance driven forward (1) or backward (-1). */
    double driven(int way) {
        return IntStream.range(0, spans.length)
                .mapToDouble(i -> Math.max(0, way * motion(i)[SPEED]))
                .sum();
    }

    /** The same path in segments of equal time. */
    TimedPath resample(int segments) {
        double span = duration() / segments;
        double[][] sampled = new double[segments + 1][];
        int at = 0;
        double began = 0;
        for (int i = 0; i < segments; i++) {
            for (; at < spans.length - 1 && began + spans[at] < i * span; at++) {
                began += spans[at];
            }
            sampled[i] = between(at, (i * span - began) / spans[at]);
        }
        sampled[segments] = poses[spans.length].clone();
        double[] even = new double[segments];
        Arrays.fill(even, span);
        return new TimedPath(sampled, even);
    }

    /** The same path with every segment cut in pieces, which keeps its corners. */
    TimedPath subdivide(int pieces) {
        double[][] cut = new double[spans.length * pieces + 1][];
        Arrays.setAll(
                cut,
                i -> i == cut.length - 1
                        ? poses[spans.length].clone()
                        : between(i / pieces, (double) (i % pieces) / pieces));
        return new TimedPath(
                cut,
                IntStream.range(0, spans.length * pieces)
                        .mapToDouble(i -> spans[i / pieces] / pieces)
                        .toArray());
    }

    double[] between(int segment, double share) {
        double[] a = poses[segment];
        double[] b = poses[segment + 1];
        double[] pose = new double[State.SIZE];
        for (int entry = 0; entry < State.POSE_SIZE; entry++) {
            pose[entry] = a[entry] + share * (b[entry] - a[entry]);
        }
        // An arc bows out from its chord.
        double bow = share * (1 - share) * (b[YAW] - a[YAW]) / 2;
        pose[X] += bow * (b[Y] - a[Y]);
        pose[Y] -= bow * (b[X] - a[X]);
        return pose;
    }

    /** Stretches spans, never shortening one, until the rates and their changes are within the limits. */
    TimedPath slowTo(Limits limits, double[] start) {
        double[][] motions =
                IntStream.range(0, spans.length).mapToObj(this::motion).toArray(double[][]::new);
        for (int i = 0; i < spans.length; i++) {
            for (int rate = SPEED; rate < State.SIZE; rate++) {
                double limit =
                        motions[i][rate] < 0 && limits.lowest(rate) < 0 ? -limits.lowest(rate) : limits.highest(rate);
                spans[i] = Math.max(spans[i], Math.abs(motions[i][rate]) / limit);
            }
        }
        boolean changed = true;
        for (int pass = 0; changed && pass < MAX_PASSES; pass++) {
            Cancellation.check();
            changed = false;
            for (int i = 0; i < spans.length; i++) {
                changed |= ease(i, i - 1, motions, limits, start);
            }
            for (int i = spans.length - 1; i >= 0; i--) {
                changed |= ease(i, i + 1, motions, limits, start);
            }
        }
        return this;
    }

    /** Slows a segment that is too fast to follow its neighbour. */
    private boolean ease(int segment, int neighbour, double[][] motions, Limits limits, double[] start) {
        boolean inside = neighbour >= 0 && neighbour < spans.length;
        double before = spans[segment];
        for (int rate = SPEED; rate < State.SIZE; rate++) {
            double beside = inside ? motions[neighbour][rate] / spans[neighbour] : neighbour < 0 ? start[rate] : 0;
            double own = motions[segment][rate] / spans[segment];
            while (Math.abs(own) > Math.abs(beside)
                    && Math.abs(own - beside)
                            > limits.change(rate) * (spans[segment] + (inside ? spans[neighbour] : 0)) / 2) {
                spans[segment] *= STRETCH;
                own /= STRETCH;
            }
        }
        return spans[segment] > before;
    }

    Route toRoute(double[] start, double radius) {
        double[] times = new double[poses.length];
        double[][] states = new double[poses.length][];
        for (int i = 0; i < poses.length; i++) {
            times[i] = i == 0 ? 0 : times[i - 1] + spans[i - 1];
            states[i] = poses[i].clone();
            State.halt(states[i]);
            if (i > 0 && i < spans.length) {
                double[] in = motion(i - 1);
                double[] out = motion(i);
                for (int rate = SPEED; rate < State.SIZE; rate++) {
                    states[i][rate] = (in[rate] / spans[i - 1] * spans[i] + out[rate] / spans[i] * spans[i - 1])
                            / (spans[i - 1] + spans[i]);
                }
            }
        }
        if (spans.length > 0) {
            System.arraycopy(start, SPEED, states[0], SPEED, State.SIZE - SPEED);
        }
        return new Route(times, states, radius);
    }
}
