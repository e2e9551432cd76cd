package io.clearway.core.geometry;

import java.util.List;

/** A body at a pose that can be changed without allocating. */
public final class PlacedBody {
    private final Body body;
    private final Convex[] originals;
    private final Convex[] parts;
    private final Frame frame = new Frame();
    private final Box box = new Box();

    public PlacedBody(Body body) {
        this.body = body;
        originals = body.parts().toArray(Convex[]::new);
        parts = body.parts().stream().map(Convex::copy).toArray(Convex[]::new);
    }

    public PlacedBody place(double x, double y, double z, double yaw, double pitch) {
        frame.set(x, y, z, yaw, pitch);
        box.clear();
        for (int i = 0; i < parts.length; i++) {
            parts[i].place(originals[i], frame);
            box.include(parts[i].box);
        }
        return this;
    }

    /** Places it at a pose laid out as x, y, z, yaw, pitch. */
    public PlacedBody place(double[] pose) {
        return place(pose[0], pose[1], pose[2], pose[3], pose[4]);
    }

    public Body body() {
        return body;
    }

    public int size() {
        return parts.length;
    }

    public Convex part(int index) {
        return parts[index];
    }

    public List<Convex> parts() {
        return List.of(parts);
    }

    public Frame frame() {
        return frame;
    }

    public Box box() {
        return box;
    }
}
