package io.clearway.navigate.estimate;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.Tape;
import org.jspecify.annotations.Nullable;

/** One measured pose. It is refilled in place, as the control thread reads it. */
public final class PoseFix implements Tape.Content {
    public double x;
    public double y;
    public double yaw;
    /** When the pose was true, on the control loop's clock. */
    public double time;
    /** Whether the time comes from the sender's stamp in Unix seconds. If not, an unknown delay may be in it. */
    public boolean timed;
    /** Row by row over x, y and yaw. It is added to the noise that the settings give every pose. */
    public final double[][] covariance = new double[3][3];

    public void set(Pose pose, double when, boolean stamped, @Nullable PoseCovariance spread) {
        x = pose.x();
        y = pose.y();
        yaw = pose.yaw();
        time = when;
        timed = stamped;
        covariance[0][0] = spread == null ? 0 : spread.xx();
        covariance[1][1] = spread == null ? 0 : spread.yy();
        covariance[2][2] = spread == null ? 0 : spread.yawYaw();
        covariance[0][1] = covariance[1][0] = spread == null ? 0 : spread.xy();
        covariance[0][2] = covariance[2][0] = spread == null ? 0 : spread.xYaw();
        covariance[1][2] = covariance[2][1] = spread == null ? 0 : spread.yYaw();
    }

    /** The standard deviation that its own covariance gives a point this far from it. */
    double deviation(double radius) {
        return Math.sqrt(covariance[0][0] + covariance[1][1] + radius * radius * covariance[2][2]);
    }

    @Override
    public void transfer(Tape tape) {
        x = tape.of(x);
        y = tape.of(y);
        yaw = tape.of(yaw);
        time = tape.of(time);
        timed = tape.of(timed);
        tape.all(covariance);
    }
}
