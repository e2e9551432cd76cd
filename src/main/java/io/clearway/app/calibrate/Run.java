package io.clearway.app.calibrate;

import io.clearway.core.geometry.Pose;

/**
 * A run from rest at steady powers. Without encoders or without poses, their curves say nothing.
 *
 * @param leftTicks the left encoder's counts, forward positive, as are {@code rightTicks}
 * @param spread the right encoder's counts less the left one's
 * @param ahead the poses' travel along the heading
 */
record Run(
        double leftPower,
        double rightPower,
        Stand before,
        Stand after,
        Curve leftTicks,
        Curve rightTicks,
        Curve spread,
        Curve ahead,
        Curve yaw) {
    /** Where the robot is: its encoders' counts, and the mean of its latest poses. */
    record Stand(double leftTicks, double rightTicks, Pose pose) {
        double ticks(Side side) {
            return side == Side.LEFT ? leftTicks : rightTicks;
        }

        double turnTo(Stand later) {
            return later.pose.yaw() - pose.yaw();
        }

        double spreadTo(Stand later) {
            return later.rightTicks - rightTicks - (later.leftTicks - leftTicks);
        }

        /** The length of the arc to a later stand, negative if it lies behind. */
        double arcTo(Stand later) {
            return arc(pose, later.pose);
        }
    }

    static double arc(Pose from, Pose to) {
        double half = (to.yaw() - from.yaw()) / 2;
        double chord =
                (to.x() - from.x()) * Math.cos(from.yaw() + half) + (to.y() - from.y()) * Math.sin(from.yaw() + half);
        return half == 0 ? chord : chord * half / Math.sin(half);
    }

    boolean spins() {
        return leftPower * rightPower < 0;
    }
}
