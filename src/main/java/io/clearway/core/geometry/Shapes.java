package io.clearway.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.locationtech.jts.triangulate.polygon.ConstrainedDelaunayTriangulator;

/** Makes convex shapes from what users write. Bad shapes throw {@link IllegalArgumentException} with the remedy. */
public final class Shapes {
    public static final int MAX_OUTLINE_POINTS = 2000;
    public static final int MAX_HULL_POINTS = 64;
    private static final String NOT_FINITE = "coordinates must be finite numbers";
    private static final GeometryFactory JTS = new GeometryFactory();

    private Shapes() {}

    public static Polygon circle(double x, double y, double radius) {
        require(Double.isFinite(x + y + radius) && radius > 0, "a circle needs a finite centre and a radius above 0");
        return new Polygon(new double[] {x}, new double[] {y}, radius);
    }

    /** A rectangle from two coordinates, or a cuboid from three. */
    public static Convex box(double[] center, double[] size, double yaw) {
        require(Arrays.stream(size).allMatch(side -> side > 0), "every side of a box must be above 0");
        boolean solid = center.length == 3;
        Frame frame = new Frame().set(center[0], center[1], solid ? center[2] : 0, yaw, 0);
        List<double[]> corners = new ArrayList<>();
        for (int corner = 0; corner < 1 << center.length; corner++) {
            double ahead = ((corner & 1) - 0.5) * size[0];
            double left = ((corner >> 1 & 1) - 0.5) * size[1];
            double up = solid ? ((corner >> 2) - 0.5) * size[2] : 0;
            corners.add(new double[] {
                frame.x + frame.turnX(ahead, left, 0), frame.y + frame.turnY(ahead, left, 0), frame.z + up
            });
        }
        return solid ? solidHull(corners) : hull(Point.listOf(corners), 0);
    }

    /** The plane convex hull of points, grown by a radius. */
    public static Polygon hull(List<Point> points, double radius) {
        requireFinite(points);
        Point[] corners = Hull.corners(points);
        require(
                corners.length > 2 || (corners.length > 0 && radius > 0),
                "the points lie on one line; a shape needs some area");
        double[] x = new double[corners.length];
        double[] y = new double[corners.length];
        for (int i = 0; i < corners.length; i++) {
            x[i] = corners[i].x();
            y[i] = corners[i].y();
        }
        return new Polygon(x, y, radius);
    }

    /** The shape that had exactly these vertices, in this order. Only a solid has {@code z}. */
    public static Convex restored(double[] x, double[] y, double[] z, double radius) {
        require(
                x.length > 0 && x.length == y.length && (z.length == 0 || z.length == x.length),
                "a shape needs whole vertices");
        require(z.length <= MAX_HULL_POINTS, "a hull takes at most " + MAX_HULL_POINTS + " points");
        return z.length == 0 ? new Polygon(x, y, radius) : new Polyhedron(x, y, z);
    }

    /** The plane convex hull of shapes, grown by {@code padding}. */
    public static Polygon around(List<? extends Convex> shapes, double padding) {
        List<Point> points = new ArrayList<>();
        double rounding = Double.POSITIVE_INFINITY;
        for (Convex shape : shapes) {
            rounding = Math.min(rounding, shape.radius);
        }
        for (Convex shape : shapes) {
            // Rounding that not all shapes share is covered by an octagon.
            double corner = (shape.radius - rounding) / Math.cos(Math.PI / 8);
            for (int i = 0; i < shape.size(); i++) {
                points.add(new Point(shape.x[i] + corner, shape.y[i]));
                for (int side = 1; side < 8 && corner > 0; side++) {
                    points.add(new Point(
                            shape.x[i] + corner * Math.cos(side * Math.PI / 4),
                            shape.y[i] + corner * Math.sin(side * Math.PI / 4)));
                }
            }
        }
        return hull(points, rounding + padding);
    }

    public static Polyhedron solidHull(List<double[]> points) {
        require(points.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite), NOT_FINITE);
        require(
                points.size() >= 4 && points.size() <= MAX_HULL_POINTS,
                "a hull takes 4 to " + MAX_HULL_POINTS + " points");
        return new Polyhedron(column(points, 0), column(points, 1), column(points, 2));
    }

    /** Splits a simple outline of either winding into few convex pieces (Hertel and Mehlhorn's merging). */
    public static List<Convex> outline(List<Point> points) {
        requireFinite(points);
        require(
                points.size() <= MAX_OUTLINE_POINTS,
                "an outline takes at most " + MAX_OUTLINE_POINTS + " points; simplify it");
        List<Coordinate> ring = corners(points);
        require(ring.size() >= 3, "an outline needs at least three points that are not on one line");
        ring.add(ring.get(0));
        Geometry polygon = JTS.createPolygon(ring.toArray(Coordinate[]::new)).norm();
        TopologyValidationError error = new IsValidOp(polygon).getValidationError();
        if (error != null) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "the outline crosses itself near [%.4f, %.4f]; list the points in order around the edge",
                    error.getCoordinate().x,
                    error.getCoordinate().y));
        }
        List<Convex> pieces = new ArrayList<>();
        for (List<Coordinate> piece : merge(ConstrainedDelaunayTriangulator.triangulate(polygon))) {
            pieces.add(hull(piece.stream().map(c -> new Point(c.x, c.y)).toList(), 0));
        }
        return List.copyOf(pieces);
    }

    /** Drops repeated points and points on a straight stretch, so that equal shapes split alike. */
    private static List<Coordinate> corners(List<Point> points) {
        List<Coordinate> ring = new ArrayList<>(
                points.stream().map(p -> new Coordinate(p.x(), p.y())).toList());
        for (int i = ring.size() - 1; i >= 0 && ring.size() >= 3; i--) {
            Coordinate before = ring.get((i + ring.size() - 1) % ring.size());
            Coordinate after = ring.get((i + 1) % ring.size());
            if (org.locationtech.jts.algorithm.Distance.pointToSegment(ring.get(i), before, after) < 1e-9) {
                ring.remove(i);
            }
        }
        return ring;
    }

    private record Edge(Coordinate from, Coordinate to) {}

    private static List<List<Coordinate>> merge(Geometry triangles) {
        List<List<Coordinate>> pieces = new ArrayList<>();
        Map<Edge, Integer> owners = new LinkedHashMap<>();
        for (int i = 0; i < triangles.getNumGeometries(); i++) {
            Coordinate[] c = triangles.getGeometryN(i).getCoordinates();
            int winding = Orientation.index(c[0], c[1], c[2]);
            if (winding != 0) {
                pieces.add(new ArrayList<>(winding > 0 ? List.of(c[0], c[1], c[2]) : List.of(c[2], c[1], c[0])));
                own(pieces, pieces.size() - 1, owners);
            }
        }
        List<Edge> edges = new ArrayList<>(owners.keySet());
        edges.sort(Comparator.comparingDouble(edge -> -edge.from.distance(edge.to)));
        for (Edge edge : edges) {
            Integer mine = owners.get(edge);
            Integer theirs = owners.get(new Edge(edge.to, edge.from));
            if (mine == null || theirs == null || mine.equals(theirs)) {
                continue;
            }
            List<Coordinate> a = pieces.get(mine);
            List<Coordinate> b = pieces.get(theirs);
            Collections.rotate(a, -a.indexOf(edge.to));
            Collections.rotate(b, -b.indexOf(edge.from));
            if (Orientation.index(a.get(a.size() - 2), edge.from, b.get(1)) >= 0
                    && Orientation.index(b.get(b.size() - 2), edge.to, a.get(1)) >= 0) {
                a.addAll(b.subList(1, b.size() - 1));
                b.clear();
                owners.remove(edge);
                own(pieces, mine, owners);
            }
        }
        return pieces.stream().filter(piece -> !piece.isEmpty()).toList();
    }

    private static void own(List<List<Coordinate>> pieces, int index, Map<Edge, Integer> owners) {
        List<Coordinate> piece = pieces.get(index);
        for (int i = 0; i < piece.size(); i++) {
            owners.put(new Edge(piece.get(i), piece.get((i + 1) % piece.size())), index);
        }
    }

    private static double[] column(List<double[]> points, int axis) {
        return points.stream().mapToDouble(p -> p[axis]).toArray();
    }

    private static void requireFinite(List<Point> points) {
        for (Point point : points) {
            require(Double.isFinite(point.x()) && Double.isFinite(point.y()), NOT_FINITE);
        }
    }

    private static void require(boolean holds, String remedy) {
        if (!holds) {
            throw new IllegalArgumentException(remedy);
        }
    }
}
