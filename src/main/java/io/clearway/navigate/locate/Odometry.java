package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;

/** How far the motion that is reported between two scans can be trusted. */
public enum Odometry {
    /** The robot's own wheels. They slip, but a jump beyond that means that the robot was carried. */
    WHEELS(0.002, 0.15, 0.3, 0.5),
    /** A log from any robot, whose odometry may stall, jump, or report reversing as forward. */
    LOGGED(0.03, 0.4, 1.3, 1.4);

    /** Standard deviation of the heading per metre rolled: wheels 3% apart in size veer a small robot by half this. */
    private static final double VEER = 0.25;
    /** Metres of place per radian turned, as a share of the slip. */
    private static final double SCRUB = 0.3;

    private final double least;
    private final double slip;
    private final double jump;
    private final double twist;

    /**
     * @param least standard deviation of any step, in metres and radians
     * @param slip standard deviation as a share of the step
     * @param jump the largest error of one step in metres, and {@code twist} in radians
     */
    Odometry(double least, double slip, double jump, double twist) {
        this.least = least;
        this.slip = slip;
        this.jump = jump;
        this.twist = twist;
    }

    /** The motion between two odometry readings, in the frame of the first. */
    public static Pose step(Pose from, Pose to) {
        Pose step = from.inverse().then(to);
        return new Pose(step.x(), step.y(), State.wrap(step.yaw()));
    }

    /** A motion's metres plus its radians: about how far it moves a return that is a metre away. */
    public static double size(Pose step) {
        return Math.hypot(step.x(), step.y()) + Math.abs(step.yaw());
    }

    public PoseMatrix noise(Pose step) {
        double run = Math.hypot(step.x(), step.y());
        double turn = Math.abs(step.yaw());
        return PoseMatrix.ofDeviations(least + slip * (run + SCRUB * turn), least + slip * turn + VEER * run);
    }

    double jump() {
        return jump;
    }

    double twist() {
        return twist;
    }
}
