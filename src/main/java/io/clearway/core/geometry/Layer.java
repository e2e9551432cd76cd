package io.clearway.core.geometry;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Obstacles that change together, in a bounding-box tree. It is stored in preorder with skip links, so a query needs no stack. */
public final class Layer {
    private final List<Convex> obstacles;
    private final List<Convex> walls;
    private final @Nullable Box bounds;
    private final Box[] boxes;
    private final @Nullable Convex[] leaves;
    private final int[] skips;

    /** With {@code bounds}, walls keep the whole body inside them; a box with no depth makes a 2-D world. */
    public Layer(List<? extends Convex> obstacles, @Nullable Box bounds) {
        this.obstacles = List.copyOf(obstacles);
        this.bounds = bounds;
        walls = bounds == null ? List.of() : wallsAround(bounds);
        Convex[] all = Stream.concat(this.obstacles.stream(), walls.stream()).toArray(Convex[]::new);
        int nodes = Math.max(0, 2 * all.length - 1);
        boxes = new Box[nodes];
        leaves = new Convex[nodes];
        skips = new int[nodes];
        if (nodes > 0) {
            build(all, 0, all.length, 0);
        }
    }

    private static List<Convex> wallsAround(Box bounds) {
        int dimensions = bounds.depth() > 0 ? 3 : 2;
        double[] sides = {bounds.width(), bounds.height(), bounds.depth()};
        double thickness = Math.max(1, Math.max(sides[0], sides[1]));
        List<Convex> walls = new ArrayList<>();
        for (int wall = 0; wall < 2 * dimensions; wall++) {
            double[] center = new double[dimensions];
            double[] size = new double[dimensions];
            for (int axis = 0; axis < dimensions; axis++) {
                boolean across = axis == wall / 2;
                center[axis] = bounds.middle(axis) + (across ? (wall % 2 - 0.5) * (sides[axis] + thickness) : 0);
                size[axis] = across ? thickness : sides[axis] + 2 * thickness;
            }
            walls.add(Shapes.box(center, size, 0));
        }
        return walls;
    }

    private void build(Convex[] all, int from, int to, int node) {
        skips[node] = node + 2 * (to - from) - 1;
        if (to - from == 1) {
            leaves[node] = all[from];
            boxes[node] = all[from].box;
            return;
        }
        Box spread = new Box();
        for (int i = from; i < to; i++) {
            spread.include(all[i].box.middle(0), all[i].box.middle(1), all[i].box.middle(2));
        }
        int axis = spread.depth() > Math.max(spread.width(), spread.height())
                ? 2
                : spread.height() > spread.width() ? 1 : 0;
        int middle = (from + to) / 2;
        // The walls are split off first: their huge boxes would spoil every branch that they sat in.
        if (node == 0 && !walls.isEmpty() && !obstacles.isEmpty()) {
            middle = obstacles.size();
        } else {
            Arrays.sort(all, from, to, (a, b) -> Double.compare(a.box.middle(axis), b.box.middle(axis)));
        }
        build(all, from, middle, node + 1);
        build(all, middle, to, skips[node + 1]);
        boxes[node] = new Box().include(boxes[node + 1]).include(boxes[skips[node + 1]]);
    }

    /** The place of the next obstacle after {@code at} whose box is within range of {@code box}, or -1. */
    int next(int at, Box box, double range) {
        int node = at + 1;
        while (node < skips.length) {
            if (!boxes[node].near(box, range)) {
                node = skips[node];
            } else if (skips[node] == node + 1) {
                return node;
            } else {
                node++;
            }
        }
        return -1;
    }

    /** How far a ray runs to the first flat obstacle, or {@code range} if that is less. */
    double cast(double x, double y, double dx, double dy, double range) {
        double nearest = range;
        for (int node = 0; node < skips.length; ) {
            Box box = boxes[node];
            double halfWidth = box.width() / 2;
            double halfHeight = box.height() / 2;
            double toX = box.minX + halfWidth - x;
            double toY = box.minY + halfHeight - y;
            double along = toX * dx + toY * dy;
            double depth = halfWidth * Math.abs(dx) + halfHeight * Math.abs(dy);
            if (Math.abs(toX * dy - toY * dx) > halfWidth * Math.abs(dy) + halfHeight * Math.abs(dx)
                    || along + depth < 0
                    || along - depth > nearest) {
                node = skips[node];
            } else if (leaves[node++] instanceof Polygon shape) {
                nearest = Math.min(nearest, shape.cast(x, y, dx, dy));
            }
        }
        return nearest;
    }

    Convex obstacleAt(int place) {
        return requireNonNull(leaves[place]);
    }

    /** The obstacles, without the walls of the bounds. */
    public List<Convex> obstacles() {
        return obstacles;
    }

    public @Nullable Box bounds() {
        return bounds;
    }

    /** Makes a box take in every obstacle. */
    void includeIn(Box box) {
        if (boxes.length > 0) {
            box.include(boxes[0]);
        }
    }
}
