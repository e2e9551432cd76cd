package io.clearway.core.motion;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A timed path that ends at rest. Yaw is continuous along it. Sampling allocates nothing. */
public final class Route {
    /** Seconds of a new route that are searched for the robot's place. */
    private static final double JOIN_WINDOW = 2;
    /** Seconds: a cut leaves no segment shorter than this. */
    private static final double SHORTEST_SEGMENT = 0.005;

    private final double radius;
    private final double[] times;
    private final double[][] states;
    private final double[] travels;
    /** The rate of change of each pose entry at each node, for cubic interpolation. */
    private final double[][] slopes;

    /**
     * @param states one per time, with rates; the route keeps the arrays
     * @param radius the body's, which turns rotation into travel
     */
    public Route(double[] times, double[][] states, double radius) {
        this.radius = radius;
        this.times = times;
        this.states = states;
        travels = new double[times.length];
        slopes = new double[times.length][];
        Frame frame = new Frame();
        for (int i = 0; i < times.length; i++) {
            double[] s = states[i];
            travels[i] = i == 0 ? 0 : travels[i - 1] + State.travel(states[i - 1], s, radius);
            frame.set(0, 0, 0, s[YAW], s[PITCH]);
            slopes[i] = new double[] {
                frame.turnX(s[SPEED], 0, 0),
                frame.turnY(s[SPEED], 0, 0),
                frame.turnZ(s[SPEED], 0),
                s[YAW_RATE],
                s[PITCH_RATE]
            };
        }
    }

    /** This route, and then one that starts where it ends. */
    public Route then(Route next) {
        return new Route(
                DoubleStream.concat(
                                Arrays.stream(times),
                                Arrays.stream(next.times).skip(1).map(time -> duration() + time))
                        .toArray(),
                Stream.concat(Stream.of(states), Stream.of(next.states).skip(1)).toArray(double[][]::new),
                radius);
    }

    /** The part up to a time. It ends in motion, so it is only fit to be joined to another by {@link #then}. */
    public Route until(double time) {
        int kept = segmentAt(Math.max(0, time - SHORTEST_SEGMENT)) + 1;
        double[] firstTimes = Arrays.copyOf(times, kept + 1);
        double[][] firstStates = Arrays.copyOf(states, kept + 1);
        firstTimes[kept] = time;
        firstStates[kept] = at(time);
        return new Route(firstTimes, firstStates, radius);
    }

    /** The metres that the robot's origin has yet to go at a time. */
    public double lengthFrom(double time) {
        double metres = 0;
        double[] from = at(time);
        for (int node = 0; node < times.length; node++) {
            if (times[node] > time) {
                metres += State.distance(from, states[node]);
                from = states[node];
            }
        }
        return metres;
    }

    public double radius() {
        return radius;
    }

    public double duration() {
        return times[times.length - 1];
    }

    public int size() {
        return times.length;
    }

    public double time(int node) {
        return times[node];
    }

    /** A node's state, which callers must not change. */
    public double[] state(int node) {
        return states[node];
    }

    public double[] end() {
        return states[states.length - 1];
    }

    public double[] at(double time) {
        double[] state = new double[State.SIZE];
        sample(time, state);
        return state;
    }

    public void sample(double time, double[] out) {
        if (time >= duration() || time <= 0) {
            State.copy(time <= 0 ? states[0] : end(), out);
            return;
        }
        int i = segmentAt(time);
        double span = times[i + 1] - times[i];
        double s = (time - times[i]) / span;
        double blend = s * s * (3 - 2 * s);
        double leaving = span * s * (1 - s) * (1 - s);
        double arriving = span * s * s * (s - 1);
        for (int e = 0; e < State.SIZE; e++) {
            double change = states[i + 1][e] - states[i][e];
            out[e] = states[i][e]
                    + (e < State.POSE_SIZE
                            ? blend * change + leaving * slopes[i][e] + arriving * slopes[i + 1][e]
                            : s * change);
        }
    }

    /** Where on this route a robot is that has moved on while it was searched. {@code probe} is scratch space. */
    public double joinTime(double[] state, double[] probe) {
        double joined = 0;
        double best = Double.POSITIVE_INFINITY;
        for (double time = 0; time <= JOIN_WINDOW && !State.resting(state); time += 0.02) {
            sample(time, probe);
            double miss = State.travel(state, probe, radius) + 0.02 * radius * time;
            if (miss < best) {
                best = miss;
                joined = time;
            }
        }
        return Math.min(joined, duration());
    }

    /** Poses along the whole route: {@code step} seconds apart, or further if there would be more than {@code most}. */
    public List<Pose> outline(double step, int most) {
        double dt = Math.max(step, duration() / (most - 1));
        return IntStream.rangeClosed(0, (int) Math.min(most, Math.ceil(duration() / dt)))
                .mapToObj(i -> State.pose(at(i * dt)))
                .toList();
    }

    /** How far the body's outermost point has moved by a time. */
    public double travelAt(double time) {
        if (time >= duration() || time <= 0) {
            return time <= 0 ? 0 : travels[travels.length - 1];
        }
        int i = segmentAt(time);
        return travels[i] + (travels[i + 1] - travels[i]) * (time - times[i]) / (times[i + 1] - times[i]);
    }

    private int segmentAt(double time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found : -found - 2;
    }
}
