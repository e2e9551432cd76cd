package io.clearway.core.geometry;

/** A place in the plane, in metres. */
public record Point(double x, double y) {
    public double distanceTo(Point other) {
        return Math.hypot(x - other.x, y - other.y);
    }
}
