package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;

/** A pose with its covariance, in the map's frame. */
public record Estimate(Pose pose, PoseMatrix covariance) {
    /** The squared Mahalanobis distance. */
    public double squaredDeviationsTo(Pose other) {
        return covariance.turned(-pose.yaw()).inverse().weigh(Odometry.step(pose, other));
    }

    /** The estimate after a step, which is given in the robot's frame. */
    public Estimate after(Pose step, Odometry odometry) {
        Pose next = pose.then(step);
        return new Estimate(
                next,
                covariance.carried(next.x() - pose.x(), next.y() - pose.y()).plus(odometry.noise(step)));
    }
}
