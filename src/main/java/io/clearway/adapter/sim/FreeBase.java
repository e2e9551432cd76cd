package io.clearway.adapter.sim;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.Base;
import io.clearway.robot.Snapshot;

/** A simulated 3-D unicycle that knows its pose and follows its rates exactly. */
final class FreeBase implements Base {
    private final Dynamics dynamics;
    private final double[] state = new double[State.SIZE];
    private final double[] next = new double[State.SIZE];

    FreeBase(RobotSpec spec, double[] start) {
        dynamics = spec.dynamics();
        State.copy(start, state);
    }

    double[] truth() {
        return state;
    }

    @Override
    public void sense(double now, double[] out, Snapshot report) {
        dynamics.limits().enforce(state, next, DriveSettings.STEP);
        dynamics.advance(state, next, DriveSettings.STEP);
        State.copy(next, state);
        System.arraycopy(state, 0, out, 0, State.POSE_SIZE);
        report.located = true;
        report.settled = true;
    }

    @Override
    public void follow(double[] from, double[] to) {
        State.copy(to, next);
    }

    @Override
    public void coast() {
        cut();
    }

    @Override
    public void cut() {
        State.halt(next);
    }
}
