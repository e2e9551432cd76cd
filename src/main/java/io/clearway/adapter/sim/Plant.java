package io.clearway.adapter.sim;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;
import org.jspecify.annotations.Nullable;

/** A simulated differential drive. Undisturbed, it follows its commands exactly, even those that break its limits. */
public final class Plant implements Drive {
    private static final double STEP = DriveSettings.STEP;
    private static final Dynamics ARCS = Dynamics.arcs(false);

    /** Hears the true state after each step, on the control thread. */
    public interface Listener {
        void stepped(long step, double[] state);
    }

    private final Dynamics dynamics;
    private final DriveSettings drive;
    private final @Nullable Disturbance disturbance;
    private final Listener listener;
    private final double[] state = new double[State.SIZE];
    private final double[] next = new double[State.SIZE];
    // Left, then right.
    private final double[] commands = new double[2];
    private final double[] speeds = new double[2];
    private final double[] rolled = new double[2];
    private final double[] travels = new double[2];
    private long step;
    private boolean coasting;
    private volatile boolean powered;

    public Plant(
            RobotSpec spec, double[] start, DriveSettings drive, @Nullable Disturbance disturbance, Listener listener) {
        dynamics = spec.dynamics();
        this.drive = drive;
        this.disturbance = disturbance;
        this.listener = listener;
        State.copy(start, state);
    }

    /** The true state, which the robot's software never sees. */
    public double[] truth() {
        return state;
    }

    @Override
    public void read(double now, DriveInputs inputs) {
        while ((step + 0.5) * STEP < now) {
            if (disturbance == null) {
                followExactly();
            } else {
                followLoosely(disturbance);
            }
            State.copy(next, state);
            travels[0] += rolled[0];
            travels[1] += rolled[1];
            listener.stepped(++step, state);
        }
        inputs.leftTravel = travels[0];
        inputs.rightTravel = travels[1];
    }

    private void followExactly() {
        boolean driven = powered;
        next[SPEED] = driven ? (commands[0] + commands[1]) / 2 : 0;
        next[YAW_RATE] = driven ? (commands[1] - commands[0]) / drive.track() : 0;
        // A robot that was cut rolls out at its limits, even if the power comes back meanwhile.
        coasting = (coasting || !driven) && !State.resting(state);
        if (coasting) {
            State.halt(next);
            dynamics.limits().enforce(state, next, STEP);
        }
        dynamics.advance(state, next, STEP);
        double run = (state[SPEED] + next[SPEED]) / 2 * STEP;
        double swing = (next[YAW] - state[YAW]) * drive.track() / 2;
        rolled[0] = run - swing;
        rolled[1] = run + swing;
    }

    private void followLoosely(Disturbance how) {
        Flaws flaws = how.flaws();
        double lag = how.motorLag() * flaws.lagFactor();
        double kept = lag > 0 ? Math.exp(-STEP / lag) : 0;
        for (int wheel = 0; wheel < 2; wheel++) {
            double wanted = powered && Math.abs(commands[wheel]) >= how.deadband()
                    ? flaws.strengthAt(step * STEP) * State.clamp(commands[wheel], -drive.topSpeed(), drive.topSpeed())
                    : 0;
            double behind = speeds[wheel] - wanted;
            rolled[wheel] = wanted * STEP + behind * (lag > 0 ? lag * (1 - kept) : STEP / 2);
            speeds[wheel] = wanted + (Math.abs(behind) < 1e-9 ? 0 : behind * kept);
        }
        double left = rolled[0] * (1 + how.wheelMismatch()) * flaws.grip(0, travels[0]);
        double right = rolled[1] * flaws.grip(1, travels[1]);
        state[SPEED] = next[SPEED] = (left + right) / 2 / STEP;
        next[YAW_RATE] = (right - left) / drive.track() / STEP;
        ARCS.advance(state, next, STEP);
    }

    @Override
    public void follow(DriveCommand command) {
        commands[0] = command.left;
        commands[1] = command.right;
        powered = true;
    }

    @Override
    public void cut() {
        powered = false;
    }
}
