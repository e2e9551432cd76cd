package io.clearway.navigate.estimate;

/** How far a measured pose may be off, in the world's axes: variances, and the covariance of each pair. */
public record PoseCovariance(double xx, double xy, double yy, double xYaw, double yYaw, double yawYaw) {}
