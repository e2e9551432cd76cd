package io.clearway.robot.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.Json;
import io.clearway.robot.mission.Event;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Messages in the shapes that Foxglove and Lichtblick draw. All is flat, seen from above. */
final class Foxglove {
    static final String MAP_FRAME = "map";
    static final String BODY_FRAME = "base_link";

    private static final long NANOS_PER_SECOND = 1_000_000_000L;
    private static final int LINE_STRIP = 0;
    private static final int LINE_PIXELS = 2;
    private static final int INFO = 2;
    private static final int WARNING = 3;
    /** The corners by which a disc or a rounded shape is drawn. */
    private static final int ROUND_CORNERS = 16;

    private Foxglove() {}

    static ObjectNode transform(long nanos, Pose pose) {
        ObjectNode out = stamped(nanos).put("parent_frame_id", MAP_FRAME).put("child_frame_id", BODY_FRAME);
        place(out, "translation", "rotation", pose);
        return out;
    }

    static ObjectNode log(long nanos, Event event) {
        return stamped(nanos)
                .put("level", event.isTrouble() ? WARNING : INFO)
                .put("message", event.line())
                .put("name", event.why().code().word())
                .put("file", "")
                .put("line", 0);
    }

    /** A scene of one entity, which takes the place of the one before it on its topic. */
    static final class Scene {
        private final ObjectNode update = Json.object();
        private final ObjectNode entity;
        private final int colour;

        /** @param colour as 0xRRGGBB */
        Scene(long nanos, String frame, int colour) {
            this.colour = colour;
            entity = stamped(nanos).put("frame_id", frame).put("id", "clearway").put("frame_locked", true);
            entity.putObject("lifetime").put("sec", 0).put("nsec", 0);
            Channels.UNUSED_PRIMITIVES.forEach(entity::putArray);
            entity.putArray("lines");
            entity.putArray("triangles");
            update.putArray("deletions");
            update.putArray("entities").add(entity);
        }

        Scene line(List<Point> points) {
            if (points.size() > 1) {
                ObjectNode line = mesh("lines")
                        .put("type", LINE_STRIP)
                        .put("thickness", LINE_PIXELS)
                        .put("scale_invariant", true);
                points.forEach(point -> vector(line.withArrayProperty("points").addObject(), point));
            }
            return this;
        }

        Scene fill(List<Convex> shapes) {
            if (!shapes.isEmpty()) {
                ObjectNode mesh = mesh("triangles");
                // As text, because a tree of a large map's corners would not fit a small board's memory.
                StringBuilder points = new StringBuilder();
                StringBuilder indices = new StringBuilder();
                int first = 0;
                for (Convex shape : shapes) {
                    Polygon outline = cornered(shape);
                    for (int i = 0; i < outline.size(); i++) {
                        points.append(",{\"x\":")
                                .append(Json.round(outline.x(i)))
                                .append(",\"y\":")
                                .append(Json.round(outline.y(i)))
                                .append(",\"z\":0}");
                        if (i >= 2) {
                            indices.append(',')
                                    .append(first)
                                    .append(',')
                                    .append(first + i - 1)
                                    .append(',')
                                    .append(first + i);
                        }
                    }
                    first += outline.size();
                }
                mesh.putRawValue("points", list(points)).putRawValue("indices", list(indices));
            }
            return this;
        }

        private static RawValue list(StringBuilder afterCommas) {
            return new RawValue(afterCommas.replace(0, 1, "[").append(']').toString());
        }

        ObjectNode json() {
            return update;
        }

        private ObjectNode mesh(String kind) {
            ObjectNode mesh = entity.withArrayProperty(kind).addObject();
            place(mesh.putObject("pose"), "position", "orientation", Pose.ORIGIN);
            mesh.putObject("color")
                    .put("r", share(colour >> 16))
                    .put("g", share(colour >> 8))
                    .put("b", share(colour))
                    .put("a", 1);
            Stream.of("points", "colors", "indices").forEach(mesh::putArray);
            return mesh;
        }
    }

    private static Polygon cornered(Convex shape) {
        if (shape instanceof Polygon polygon && shape.radius() == 0) {
            return polygon;
        }
        int corners = shape.radius() == 0 ? 1 : ROUND_CORNERS;
        return Shapes.hull(
                IntStream.range(0, shape.size() * corners)
                        .mapToObj(i -> new Point(
                                shape.x(i / corners) + shape.radius() * Math.cos(2 * Math.PI * i / corners),
                                shape.y(i / corners) + shape.radius() * Math.sin(2 * Math.PI * i / corners)))
                        .toList(),
                shape.radius());
    }

    private static double share(int channel) {
        return Json.round((channel & 0xFF) / 255.0);
    }

    static void place(ObjectNode out, String position, String rotation, Pose pose) {
        vector(out.putObject(position), pose.position());
        out.putObject(rotation)
                .put("x", 0)
                .put("y", 0)
                .put("z", Json.round(Math.sin(pose.yaw() / 2)))
                .put("w", Json.round(Math.cos(pose.yaw() / 2)));
    }

    private static void vector(ObjectNode out, Point point) {
        out.put("x", Json.round(point.x())).put("y", Json.round(point.y())).put("z", 0);
    }

    static ObjectNode stamped(long nanos) {
        ObjectNode out = Json.object();
        out.putObject("timestamp").put("sec", nanos / NANOS_PER_SECOND).put("nsec", nanos % NANOS_PER_SECOND);
        return out;
    }
}
