package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;

/** A symmetric matrix over x, y and yaw (a): a covariance, or its inverse, an information. Poses serve as vectors. */
public record PoseMatrix(double xx, double xy, double xa, double yy, double ya, double aa) {
    public static final PoseMatrix ZERO = new PoseMatrix(0, 0, 0, 0, 0, 0);

    /** The covariance of independent errors with these standard deviations. */
    public static PoseMatrix ofDeviations(double position, double yaw) {
        return new PoseMatrix(position * position, 0, 0, position * position, 0, yaw * yaw);
    }

    /** The symmetric part of a bᵀ. */
    static PoseMatrix product(Pose a, Pose b) {
        return new PoseMatrix(
                a.x() * b.x(),
                (a.x() * b.y() + a.y() * b.x()) / 2,
                (a.x() * b.yaw() + a.yaw() * b.x()) / 2,
                a.y() * b.y(),
                (a.y() * b.yaw() + a.yaw() * b.y()) / 2,
                a.yaw() * b.yaw());
    }

    public static double dot(Pose a, Pose b) {
        return a.x() * b.x() + a.y() * b.y() + a.yaw() * b.yaw();
    }

    public PoseMatrix plus(PoseMatrix o) {
        return new PoseMatrix(xx + o.xx, xy + o.xy, xa + o.xa, yy + o.yy, ya + o.ya, aa + o.aa);
    }

    public PoseMatrix times(double k) {
        return new PoseMatrix(k * xx, k * xy, k * xa, k * yy, k * ya, k * aa);
    }

    public Pose times(Pose v) {
        return new Pose(
                xx * v.x() + xy * v.y() + xa * v.yaw(),
                xy * v.x() + yy * v.y() + ya * v.yaw(),
                xa * v.x() + ya * v.y() + aa * v.yaw());
    }

    /** vᵀ M v: for an information, the squared length of v in standard deviations. */
    public double weigh(Pose v) {
        return dot(v, times(v));
    }

    /** The matrix must be positive definite. */
    public PoseMatrix inverse() {
        PoseMatrix adjugate = new PoseMatrix(
                yy * aa - ya * ya,
                xa * ya - xy * aa,
                xy * ya - xa * yy,
                xx * aa - xa * xa,
                xy * xa - xx * ya,
                xx * yy - xy * xy);
        return adjugate.times(1 / (xx * adjugate.xx + xy * adjugate.xy + xa * adjugate.xa));
    }

    /** The same doubt after everything has been turned anticlockwise. */
    public PoseMatrix turned(double angle) {
        double c = Math.cos(angle);
        double s = Math.sin(angle);
        return new PoseMatrix(
                c * c * xx - 2 * c * s * xy + s * s * yy,
                c * s * (xx - yy) + (c * c - s * s) * xy,
                c * xa - s * ya,
                s * s * xx + 2 * c * s * xy + c * c * yy,
                s * xa + c * ya,
                aa);
    }

    /** A covariance after a move, over which doubt about the heading becomes doubt about the place. */
    PoseMatrix carried(double dx, double dy) {
        return new PoseMatrix(
                xx - 2 * dy * xa + dy * dy * aa,
                xy + dx * xa - dy * ya - dx * dy * aa,
                xa - dy * aa,
                yy + 2 * dx * ya + dx * dx * aa,
                ya + dx * aa,
                aa);
    }

    /** Of a covariance: the standard deviation of the position in its worst direction. */
    public double positionDeviation() {
        return Math.sqrt((xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy));
    }

    public double yawDeviation() {
        return Math.sqrt(aa);
    }
}
