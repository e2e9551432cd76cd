package io.clearway.api;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polyhedron;
import io.clearway.core.geometry.Shapes;
import java.util.List;
import java.util.stream.Stream;

/** A footprint's part or an obstacle. The factories throw {@link IllegalArgumentException} for a bad shape. */
public final class Shape {
    final List<Convex> pieces;

    private Shape(List<Convex> pieces) {
        this.pieces = pieces;
    }

    /** A simple outline of {x, y} points, of either winding; it may be concave. */
    public static Shape polygon(double[]... points) {
        return new Shape(Shapes.outline(Point.listOf(sized(points, 2))));
    }

    public static Shape circle(double x, double y, double radius) {
        return new Shape(List.of(Shapes.circle(x, y, radius)));
    }

    /** A rectangle, {@code length} along its own x axis. */
    public static Shape box(double x, double y, double length, double width, double yaw) {
        return new Shape(List.of(Shapes.box(new double[] {x, y}, new double[] {length, width}, yaw)));
    }

    /** A 3-D box. */
    public static Shape cuboid(double x, double y, double z, double length, double width, double height, double yaw) {
        return new Shape(List.of(Shapes.box(new double[] {x, y, z}, new double[] {length, width, height}, yaw)));
    }

    /** The 3-D convex hull of {x, y, z} points. */
    public static Shape hull(double[]... points) {
        return new Shape(List.of(Shapes.solidHull(sized(points, 3))));
    }

    private static List<double[]> sized(double[][] points, int coordinates) {
        if (Stream.of(points).anyMatch(point -> point.length != coordinates)) {
            throw new IllegalArgumentException("each point needs " + coordinates + " coordinates");
        }
        return List.of(points);
    }

    static List<Convex> piecesOf(List<Shape> shapes, boolean spatial) {
        List<Convex> pieces =
                shapes.stream().flatMap(shape -> shape.pieces.stream()).toList();
        if (pieces.stream().anyMatch(piece -> piece instanceof Polyhedron != spatial)) {
            throw new IllegalArgumentException("2-D and 3-D shapes cannot be mixed");
        }
        return pieces;
    }
}
