package io.clearway.core.geometry;

import java.util.List;

/** A place in the plane, in metres. */
public record Point(double x, double y) {
    public double distanceTo(Point other) {
        return Math.hypot(x - other.x, y - other.y);
    }

    /** Points from the lists of coordinates that files and the Java API give, seen from above. */
    public static List<Point> listOf(List<double[]> coordinates) {
        return coordinates.stream().map(xy -> new Point(xy[0], xy[1])).toList();
    }
}
