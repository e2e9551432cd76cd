package io.clearway.core.model;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;
import static io.clearway.core.model.State.Z;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A unicycle: it moves along its nose and turns at will. The input of a step is the rates at its end, which carries
 * the same information as the paper's accelerations. Angles are integrated exactly and position by Simpson's rule.
 */
public abstract sealed class Dynamics {
    private static final double[] SIMPSON = {1.0 / 6, 4.0 / 6, 1.0 / 6};

    private final Limits limits;
    private final int[] axes;
    private final int[] angles;
    private final boolean turnRamps;

    private Dynamics(Limits limits, int[] axes, int[] angles) {
        this.limits = limits;
        this.axes = axes;
        this.angles = angles;
        turnRamps = limits.ramps(YAW_RATE);
    }

    public static Dynamics of(Limits limits, boolean spatial) {
        return spatial ? new Spatial(limits) : new Planar(limits);
    }

    /** A model whose turn rate is held through a step, for moving along arcs. Its limits mean nothing. */
    public static Dynamics arcs(boolean spatial) {
        return of(new Limits(1, 1, 1, 1, Double.POSITIVE_INFINITY), spatial);
    }

    public final Limits limits() {
        return limits;
    }

    /** The state indices of the position axes in use. */
    public final int[] axes() {
        return axes.clone();
    }

    /** The state indices of the angles in use. */
    public final int[] angles() {
        return angles.clone();
    }

    /** The state indices of the rates in use. */
    public final int[] rates() {
        return IntStream.concat(IntStream.of(SPEED), Arrays.stream(angles).map(State::rateOf))
                .toArray();
    }

    /** Fills in the pose of {@code to}, whose rates are the input. */
    public final void advance(double[] from, double[] to, double dt) {
        to[X] = to[Y] = to[Z] = 0;
        for (int node = 0; node < SIMPSON.length; node++) {
            double share = node / 2.0;
            double run = SIMPSON[node] * dt * (from[SPEED] + share * (to[SPEED] - from[SPEED]));
            move(to, run, angle(from, to, YAW, share, dt), angle(from, to, PITCH, share, dt));
        }
        for (int axis = X; axis <= Z; axis++) {
            to[axis] += from[axis];
        }
        to[YAW] = angle(from, to, YAW, 1, dt);
        to[PITCH] = angle(from, to, PITCH, 1, dt);
    }

    /** The state after a share of the step from {@code from} to {@code to}. */
    public final void within(double[] from, double[] to, double dt, double share, double[] out) {
        for (int rate = SPEED; rate < State.SIZE; rate++) {
            out[rate] = rate == SPEED || turnRamps ? from[rate] + share * (to[rate] - from[rate]) : to[rate];
        }
        advance(from, out, share * dt);
    }

    /** The Jacobians of the pose that {@link #advance} gives, by {@code from} and by the rates of {@code to}. */
    public final void linearise(double[] from, double[] to, double dt, DMatrixRMaj byState, DMatrixRMaj byInput) {
        byState.zero();
        byInput.zero();
        for (int node = 0; node < SIMPSON.length; node++) {
            double share = node / 2.0;
            double weight = SIMPSON[node] * dt;
            double run = weight * (from[SPEED] + share * (to[SPEED] - from[SPEED]));
            double yaw = angle(from, to, YAW, share, dt);
            double pitch = angle(from, to, PITCH, share, dt);
            double cos = Math.cos(yaw);
            double sin = Math.sin(yaw);
            double level = pitch == 0 ? 1 : Math.cos(pitch);
            double climb = pitch == 0 ? 0 : Math.sin(pitch);
            for (int axis : axes) {
                double flat = axis == X ? cos : sin;
                double nose = axis == Z ? climb : level * flat;
                byState.add(axis, SPEED, weight * (1 - share) * nose);
                byInput.add(axis, SPEED, weight * share * nose);
                for (int angle : angles) {
                    double swing = angle == PITCH
                            ? (axis == Z ? level : -climb * flat)
                            : axis == Z ? 0 : level * (axis == X ? -sin : cos);
                    addTurn(axis, angle, run * swing, share, dt, byState, byInput);
                }
            }
        }
        for (int axis : axes) {
            byState.set(axis, axis, 1);
        }
        for (int angle : angles) {
            addTurn(angle, angle, 1, 1, dt, byState, byInput);
        }
    }

    /** Whether a pose entry can depend on a state entry: the pattern of both Jacobians. */
    public static boolean couples(int pose, int entry) {
        boolean yawing = entry == YAW || entry == YAW_RATE;
        if (pose <= Z) {
            return entry == pose || (entry > Z && !(pose == Z && yawing));
        }
        return entry == pose || entry == State.rateOf(pose);
    }

    /** An upper bound on how far any point within {@code radius} of the origin travels during a step. */
    public final double travelBound(double[] from, double[] to, double dt, double radius) {
        return dt * (Math.max(Math.abs(from[SPEED]), Math.abs(to[SPEED])) + radius * spin(from, to));
    }

    /** An upper bound on how far any such point strays from the chord between its two ends: acceleration x dt²/8. */
    public final double bulgeBound(double[] from, double[] to, double dt, double radius) {
        double spin = spin(from, to);
        double speed = Math.max(Math.abs(from[SPEED]), Math.abs(to[SPEED]));
        double spinChange =
                turnRamps ? Math.abs(to[YAW_RATE] - from[YAW_RATE]) + Math.abs(to[PITCH_RATE] - from[PITCH_RATE]) : 0;
        return dt / 8 * (Math.abs(to[SPEED] - from[SPEED]) + radius * spinChange + dt * spin * (speed + radius * spin));
    }

    private double spin(double[] from, double[] to) {
        double end = Math.abs(to[YAW_RATE]) + Math.abs(to[PITCH_RATE]);
        return turnRamps ? Math.max(end, Math.abs(from[YAW_RATE]) + Math.abs(from[PITCH_RATE])) : end;
    }

    private void addTurn(
            int pose, int angle, double slope, double share, double dt, DMatrixRMaj byState, DMatrixRMaj byInput) {
        byState.add(pose, angle, slope);
        byState.add(pose, State.rateOf(angle), slope * dt * (share - inputWeight(share)));
        byInput.add(pose, State.rateOf(angle), slope * dt * inputWeight(share));
    }

    private double angle(double[] from, double[] to, int angle, double share, double dt) {
        int rate = State.rateOf(angle);
        return from[angle] + dt * ((share - inputWeight(share)) * from[rate] + inputWeight(share) * to[rate]);
    }

    private double inputWeight(double share) {
        return turnRamps ? share * share / 2 : share;
    }

    abstract void move(double[] state, double run, double yaw, double pitch);

    private static final class Planar extends Dynamics {
        Planar(Limits limits) {
            super(limits, new int[] {X, Y}, new int[] {YAW});
        }

        @Override
        void move(double[] state, double run, double yaw, double pitch) {
            state[X] += run * Math.cos(yaw);
            state[Y] += run * Math.sin(yaw);
        }
    }

    private static final class Spatial extends Dynamics {
        Spatial(Limits limits) {
            super(limits, new int[] {X, Y, Z}, new int[] {YAW, PITCH});
        }

        @Override
        void move(double[] state, double run, double yaw, double pitch) {
            double level = run * Math.cos(pitch);
            state[X] += level * Math.cos(yaw);
            state[Y] += level * Math.sin(yaw);
            state[Z] += run * Math.sin(pitch);
        }
    }
}
