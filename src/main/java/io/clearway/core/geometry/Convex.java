package io.clearway.core.geometry;

import org.jspecify.annotations.Nullable;

/** The convex hull of some vertices, grown by a radius. A disc is one vertex and a radius. */
public abstract sealed class Convex permits Polygon, Polyhedron {
    final double[] x;
    final double[] y;
    final double[] z;
    final double radius;
    final Box box = new Box();

    Convex(double[] x, double[] y, double[] z, double radius) {
        this.x = x;
        this.y = y;
        this.z = z;
        this.radius = radius;
        fitBox();
    }

    public final int size() {
        return x.length;
    }

    public final double x(int vertex) {
        return x[vertex];
    }

    public final double y(int vertex) {
        return y[vertex];
    }

    public final double z(int vertex) {
        return z[vertex];
    }

    public final double radius() {
        return radius;
    }

    /** The bounding box, which callers must not change. */
    public final Box box() {
        return box;
    }

    /** The least value of n·p over the shape, for a unit n. */
    public final double lowest(double nx, double ny, double nz) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < x.length; i++) {
            double height = nx * x[i] + ny * y[i] + nz * z[i];
            least = height < least ? height : least;
        }
        return least - radius;
    }

    /** The gap to an obstacle along a contact's normal: a lower bound on their distance. */
    public final double gapAlong(Contact axis, Convex obstacle) {
        return lowest(axis.nx, axis.ny, axis.nz) + obstacle.lowest(-axis.nx, -axis.ny, -axis.nz);
    }

    /** A copy for {@link #place} to overwrite. */
    public abstract Convex copy();

    /** Becomes {@code original}, of which this is a copy, moved to {@code frame}. */
    public void place(Convex original, Frame frame) {
        box.clear();
        for (int i = 0; i < x.length; i++) {
            double ahead = original.x[i];
            double left = original.y[i];
            double up = original.z[i];
            double px = frame.x + frame.turnX(ahead, left, up);
            double py = frame.y + frame.turnY(ahead, left, up);
            double pz = frame.z + frame.turnZ(ahead, up);
            x[i] = px;
            y[i] = py;
            z[i] = pz;
            box.include(px, py, pz);
        }
        box.grow(radius);
    }

    /**
     * The signed distance to an obstacle of the same dimension, with its contact in {@code first} and the next best in
     * {@code second}. Beyond {@code range} it may be a lower bound, with only a separating normal in {@code first}.
     */
    public abstract double distanceTo(Convex obstacle, double range, Contact first, @Nullable Contact second);

    /** The signed distance to a point. In 3-D it is a lower bound. */
    public abstract double distanceToPoint(double px, double py, double pz);

    private void fitBox() {
        box.clear();
        for (int i = 0; i < x.length; i++) {
            box.include(x[i], y[i], z[i]);
        }
        box.grow(radius);
    }
}
