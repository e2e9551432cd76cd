package io.clearway.adapter.sim;

import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;

/** A simulated 3-D unicycle that knows its pose and follows its rates exactly, even those that break its limits. */
final class ExactPlant implements Drive {
    private final Dynamics dynamics;
    private final double[] state = new double[State.SIZE];
    private final double[] next = new double[State.SIZE];
    private volatile boolean powered;

    ExactPlant(RobotSpec spec, double[] start) {
        dynamics = spec.dynamics();
        State.copy(start, state);
    }

    double[] truth() {
        return state;
    }

    @Override
    public void read(double now, DriveInputs inputs) {
        if (!powered) {
            State.halt(next);
            dynamics.limits().enforce(state, next, DriveSettings.STEP);
        }
        dynamics.advance(state, next, DriveSettings.STEP);
        State.copy(next, state);
        System.arraycopy(state, 0, inputs.pose, 0, State.POSE_SIZE);
    }

    @Override
    public void follow(DriveCommand command) {
        next[SPEED] = command.speed;
        next[YAW_RATE] = command.turnRate;
        next[PITCH_RATE] = command.pitchRate;
        powered = true;
    }

    @Override
    public void cut() {
        powered = false;
    }
}
