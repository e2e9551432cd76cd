package io.clearway.adapter.sim;

import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.model.Limits;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import java.util.List;

/**
 * How a simulated robot differs from a perfect one.
 *
 * @param deadband wheel speed commands below it do nothing
 * @param wheelMismatch the share by which the left wheel is larger than it should be
 * @param encoders whether the robot has any
 */
public record Disturbance(
        double positionNoise,
        double yawNoise,
        double poseDelay,
        List<Span> poseDropouts,
        double motorLag,
        double deadband,
        double wheelMismatch,
        boolean encoders,
        Flaws flaws) {
    public static final Disturbance NONE = new Disturbance(0, 0, 0, List.of(), 0, 0, 0);

    /** A robot with encoders, as a scenario file describes it. */
    public Disturbance(
            double positionNoise,
            double yawNoise,
            double poseDelay,
            List<Span> poseDropouts,
            double motorLag,
            double deadband,
            double wheelMismatch) {
        this(positionNoise, yawNoise, poseDelay, poseDropouts, motorLag, deadband, wheelMismatch, true, Flaws.NONE);
    }

    /** The drive of a simulated robot: its track is its width, and its motors are strong enough for its limits. */
    public DriveSettings driveOf(RobotSpec spec) {
        Limits limits = spec.limits();
        double track = spec.body().width();
        double fastest = Math.max(limits.speed(), limits.reverseSpeed()) + limits.turnRate() * track / 2;
        double hardest = limits.accel() + (limits.ramps(YAW_RATE) ? limits.turnAccel() * track / 2 : limits.accel());
        return new DriveSettings(track, 1.3 * (fastest + motorLag * hardest) + deadband, motorLag, deadband, encoders);
    }

    /** What a calibration would tell a robot about these poses. */
    public PoseSettings.Source poses() {
        return new PoseSettings.Source(
                true,
                positionNoise,
                yawNoise,
                Math.min(PoseSettings.DEFAULT_TIMEOUT + poseDelay, PoseSettings.MAX_TIMEOUT),
                PoseSettings.Tag.ON_AXLE);
    }
}
