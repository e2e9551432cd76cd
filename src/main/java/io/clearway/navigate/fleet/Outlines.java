package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.ShapeFormat;
import java.util.ArrayList;
import java.util.List;

/** Convex outlines of the ground that a body covers. */
final class Outlines {
    /** Metres that make up for the rounding of corners in a message. */
    private static final double ROUNDING = 2e-4;

    private Outlines() {}

    /** The hull of a body at some poses, grown by a padding. */
    static Polygon around(Body body, List<Pose> poses, double padding) {
        List<Convex> parts = new ArrayList<>();
        Frame frame = new Frame();
        for (Pose pose : poses) {
            frame.set(pose.x(), pose.y(), 0, pose.yaw(), 0);
            for (Convex part : body.parts()) {
                Convex placed = part.copy();
                placed.place(part, frame);
                parts.add(placed);
            }
        }
        return Shapes.around(parts, padding);
    }

    /** A shape as a reader of a message will see it, with few corners: none is cut off by more than {@code tolerance}. */
    static Polygon forMessage(Polygon shape, double tolerance) {
        List<Point> kept = new ArrayList<>();
        for (int from = 0; from < shape.size(); ) {
            kept.add(new Point(shape.x(from), shape.y(from)));
            int to = from + 1;
            while (to < shape.size() && to + 1 - from < shape.size() && bulge(shape, from, to + 1) <= tolerance) {
                to++;
            }
            from = to;
        }
        return ShapeFormat.rounded(Shapes.hull(kept, shape.radius() + ROUNDING));
    }

    /** How far the corners between two others lie from the segment that joins those. */
    private static double bulge(Polygon shape, int from, int to) {
        double x = shape.x(from);
        double y = shape.y(from);
        double dx = shape.x(to % shape.size()) - x;
        double dy = shape.y(to % shape.size()) - y;
        double most = 0;
        for (int i = from + 1; i < to; i++) {
            double px = shape.x(i) - x;
            double py = shape.y(i) - y;
            double share = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)));
            most = Math.max(most, Math.hypot(px - share * dx, py - share * dy));
        }
        return most;
    }
}
