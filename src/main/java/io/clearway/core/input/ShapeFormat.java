package io.clearway.core.input;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.motion.SlowZone;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shapes as scenarios, configs and messages write them. */
public final class ShapeFormat {
    private static final List<String> KINDS = List.of("polygon", "box", "circle", "hull");
    /** Metres a second. A higher figure is in the wrong unit. */
    private static final double FASTEST_ZONE = 10;

    private ShapeFormat() {}

    /** Reads one shape as convex pieces. {@code extraKeys} may stand beside it. */
    public static List<Convex> read(Field shape, int dimensions, String... extraKeys) {
        shape.allow(Stream.concat(KINDS.stream(), Stream.of(extraKeys)).toArray(String[]::new));
        List<String> kinds = shape.keys().stream().filter(KINDS::contains).toList();
        if (kinds.size() != 1) {
            throw shape.bad("give exactly one of " + String.join(", ", KINDS));
        }
        String kind = kinds.get(0);
        Field field = shape.get(kind);
        if (!kind.equals("box") && kind.equals("hull") != (dimensions == 3)) {
            throw field.bad("does not fit a " + dimensions + "-D world; use "
                    + (dimensions == 3 ? "box or hull" : "polygon, box or circle"));
        }
        return field.check(() -> switch (kind) {
            case "polygon" -> outline(field);
            case "hull" -> List.of(Shapes.solidHull(points(field, 3, Shapes.MAX_HULL_POINTS)));
            case "circle" -> {
                double[] center = point(field.allow("center", "radius").get("center"), 2);
                yield List.of(
                        Shapes.circle(center[0], center[1], field.get("radius").positive()));
            }
            default ->
                List.of(Shapes.box(
                        point(field.allow("center", "size", "yaw").get("center"), dimensions),
                        point(field.get("size"), dimensions),
                        field.find("yaw").map(Field::number).orElse(0.0)));
        });
    }

    /** Reads a flat shape that has a {@code speed} beside it. */
    public static SlowZone readSlowZone(Field zone) {
        return new SlowZone(read(zone, 2, "speed"), zone.get("speed").between(SlowZone.LEAST_SPEED, FASTEST_ZONE));
    }

    public static List<Convex> outline(Field field) {
        return field.check(() -> Shapes.outline(Point.listOf(points(field, 2, Shapes.MAX_OUTLINE_POINTS))));
    }

    public static double[] point(Field field, int dimensions) {
        return field.numbers(dimensions, dimensions, dimensions == 2 ? "[x, y]" : "[x, y, z]");
    }

    /** Writes a circle or a polygon as {@link #read} takes it. */
    public static ObjectNode write(Convex shape) {
        ObjectNode out = Json.object();
        if (shape.size() == 1) {
            Json.addRounded(
                    out.putObject("circle").put("radius", shape.radius()).putArray("center"), shape.x(0), shape.y(0));
        } else {
            Json.addRows(out.putArray("polygon"), vertices(shape));
        }
        return out;
    }

    /** Reads what {@link #writeConvex} wrote. */
    public static Polygon readConvex(Field field) {
        return field.check(() -> Shapes.hull(
                Point.listOf(points(field.get("points"), 2, Shapes.MAX_OUTLINE_POINTS)),
                field.get("radius").nonNegative()));
    }

    /** Writes a convex shape, seen from above, as the points of its hull and the radius by which it is grown. */
    public static ObjectNode writeConvex(Convex shape, ObjectNode out) {
        Json.addRows(
                out.putArray("points"), vertices(shape instanceof Polygon ? shape : Shapes.around(List.of(shape), 0)));
        return out.put("radius", Json.round(shape.radius()));
    }

    /** The shape as a reader of {@link #writeConvex} will see it. */
    public static Polygon rounded(Polygon shape) {
        return Shapes.hull(
                vertices(shape).stream()
                        .map(p -> new Point(Json.round(p[0]), Json.round(p[1])))
                        .toList(),
                Json.round(shape.radius()));
    }

    private static List<double[]> vertices(Convex shape) {
        return IntStream.range(0, shape.size())
                .mapToObj(i -> new double[] {shape.x(i), shape.y(i)})
                .toList();
    }

    private static List<double[]> points(Field field, int dimensions, int most) {
        return field.items(most).stream().map(item -> point(item, dimensions)).toList();
    }
}
