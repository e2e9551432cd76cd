package io.clearway.core.geometry;

import java.util.List;

/** A robot's footprint: convex parts in its own frame. */
public final class Body {
    public static final int MAX_PARTS = 64;

    private final List<Convex> parts;
    private final Box box = new Box();
    private final double radius;

    public Body(List<? extends Convex> parts) {
        if (parts.isEmpty() || parts.size() > MAX_PARTS) {
            throw new IllegalArgumentException(
                    "a footprint must split into 1 to " + MAX_PARTS + " convex parts; simplify it");
        }
        this.parts = List.copyOf(parts);
        double farthest = 0;
        for (Convex part : parts) {
            box.include(part.box);
            for (int i = 0; i < part.size(); i++) {
                farthest = Math.max(farthest, Math.hypot(Math.hypot(part.x[i], part.y[i]), part.z[i]) + part.radius);
            }
        }
        radius = farthest;
    }

    public List<Convex> parts() {
        return parts;
    }

    /** The bounding box in the robot's frame, which callers must not change. */
    public Box box() {
        return box;
    }

    /** The distance from the origin to the farthest point. */
    public double radius() {
        return radius;
    }

    public double width() {
        return box.height();
    }

    public boolean is3d() {
        return parts.get(0) instanceof Polyhedron;
    }

    /** New shapes for the parts at a pose in the plane. */
    public List<Convex> at(double x, double y, double yaw) {
        return new PlacedBody(this).place(x, y, 0, yaw, 0).parts();
    }
}
