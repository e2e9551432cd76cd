package io.clearway.robot.setup;

import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.scan.LidarSettings;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import java.util.Optional;

/**
 * All that one robot's software is told about itself. A {@link SetupBuilder} makes it.
 *
 * @param start where it starts, which only a robot without outside poses relies on
 * @param rate the least number of control steps a second
 * @param priority lower goes first in a fleet
 * @param locates whether its poses come from its own lidar
 */
public record RobotSetup(
        RobotSpec spec,
        World world,
        Pose start,
        DriveSettings drive,
        PoseSettings pose,
        double rate,
        int priority,
        Optional<LidarSettings> lidar,
        boolean locates,
        Zones zones) {
    /** The share of the accelerations that routes use if the motors lag. */
    private static final double LAGGING_SHARE = 0.85;

    public String id() {
        return spec.id();
    }

    /** A robot that finds its own place, and was given no world to find it in, maps one. */
    public boolean makesMap() {
        return locates && world.obstacles().isEmpty() && world.bounds() == null;
    }

    public RobotSetup with(RobotSpec otherSpec, PoseSettings otherPose) {
        return new RobotSetup(otherSpec, world, start, drive, otherPose, rate, priority, lidar, locates, zones);
    }

    /** A control period is a whole number of wheel steps, and no longer than a stage of the horizon. */
    public int wheelStepsPerTick() {
        return Math.max(1, (int) (Math.min(1 / rate, spec.tuning().dt()) / DriveSettings.STEP + 1e-6));
    }

    public double period() {
        return wheelStepsPerTick() * DriveSettings.STEP;
    }

    /** The robot as its routes see it. Motors that lag follow a gentler route more closely. */
    public RobotSpec forRoutes() {
        Limits limits = spec.limits();
        double share = drive.lag() > 0 ? LAGGING_SHARE : 1;
        return spec.with(new Limits(
                limits.speed(),
                limits.reverseSpeed(),
                share * limits.accel(),
                limits.turnRate(),
                share * limits.turnAccel()));
    }
}
