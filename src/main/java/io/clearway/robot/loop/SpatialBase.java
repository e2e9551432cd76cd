package io.clearway.robot.loop;

import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import io.clearway.robot.io.DriveCommand;

/** A 3-D unicycle. It exists in simulation only, where its drive tells its pose and follows body rates. */
final class SpatialBase implements Base {
    @Override
    public void sense(TickInputs inputs, double[] state, Snapshot report) {
        System.arraycopy(inputs.drive.pose, 0, state, 0, State.POSE_SIZE);
        report.located = true;
        report.settled = true;
    }

    @Override
    public void steer(double[] from, double[] to, DriveCommand command) {}

    @Override
    public void coast() {}

    @Override
    public void transfer(Tape tape) {}
}
