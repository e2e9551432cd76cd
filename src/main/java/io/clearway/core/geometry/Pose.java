package io.clearway.core.geometry;

/** A place and a heading in the plane. The yaw is not wrapped, so that it can run on along a path. */
public record Pose(double x, double y, double yaw) {
    public static final Pose ORIGIN = new Pose(0, 0, 0);

    public Point position() {
        return new Point(x, y);
    }

    public double distanceTo(Pose other) {
        // Math.hypot is many times slower, and a fleet asks this of every pair of poses.
        double dx = x - other.x;
        double dy = y - other.y;
        return Math.sqrt(dx * dx + dy * dy);
    }

    /** Where a pose that is given in this one's frame lies in the world. */
    public Pose then(Pose local) {
        double cos = Math.cos(yaw);
        double sin = Math.sin(yaw);
        return new Pose(x + cos * local.x - sin * local.y, y + sin * local.x + cos * local.y, yaw + local.yaw);
    }

    /** The world's origin in this pose's frame. */
    public Pose inverse() {
        double cos = Math.cos(yaw);
        double sin = Math.sin(yaw);
        return new Pose(-cos * x - sin * y, sin * x - cos * y, -yaw);
    }

    /** The pose a share of the straight way to another. */
    public Pose toward(Pose other, double share) {
        return new Pose(x + share * (other.x - x), y + share * (other.y - y), yaw + share * (other.yaw - yaw));
    }
}
