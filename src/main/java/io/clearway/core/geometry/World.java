package io.clearway.core.geometry;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a body must keep clear of, as layers that each have their own index. Adding a layer leaves the others as
 * they are. A query needs no result buffer:
 * {@code for (int at = world.next(-1, box, range); at >= 0; at = world.next(at, box, range))}.
 */
public final class World {
    /** A place is a layer's number above these bits, and a node of its tree in them. */
    private static final int NODE_BITS = 21;

    private static final int NODE_MASK = (1 << NODE_BITS) - 1;
    private static final int MAX_LAYERS = 1 << (Integer.SIZE - 1 - NODE_BITS);

    private final Layer[] layers;

    /** With {@code bounds}, walls keep the whole body inside them; a box with no depth makes a 2-D world. */
    public World(List<? extends Convex> obstacles, @Nullable Box bounds) {
        this(List.of(new Layer(obstacles, bounds)));
    }

    /** The first layer has the world's bounds. */
    public World(List<Layer> layers) {
        if (layers.isEmpty()
                || layers.size() > MAX_LAYERS
                || layers.stream().anyMatch(layer -> layer.obstacles().size() > NODE_MASK / 4)) {
            throw new IllegalArgumentException("too many obstacles for one world");
        }
        this.layers = layers.toArray(Layer[]::new);
    }

    /** The place of the next obstacle after {@code at} whose box is within range of {@code box}, or -1. */
    public int next(int at, Box box, double range) {
        int node = at < 0 ? -1 : at & NODE_MASK;
        for (int layer = at < 0 ? 0 : at >> NODE_BITS; layer < layers.length; layer++) {
            node = layers[layer].next(node, box, range);
            if (node >= 0) {
                return layer << NODE_BITS | node;
            }
        }
        return -1;
    }

    public Convex obstacleAt(int place) {
        return layers[place >> NODE_BITS].obstacleAt(place & NODE_MASK);
    }

    /** How far a ray in the plane, with a unit direction, runs to the first obstacle, or {@code range} if that is less. */
    public double cast(double x, double y, double dx, double dy, double range) {
        double nearest = range;
        for (Layer layer : layers) {
            nearest = layer.cast(x, y, dx, dy, nearest);
        }
        return nearest;
    }

    public List<Convex> near(Box box, double range) {
        List<Convex> found = new ArrayList<>();
        for (int at = next(-1, box, range); at >= 0; at = next(at, box, range)) {
            found.add(obstacleAt(at));
        }
        return found;
    }

    public List<Layer> layers() {
        return List.of(layers);
    }

    /** The obstacles of every layer, without the walls of the bounds. */
    public List<Convex> obstacles() {
        return layers.length == 1
                ? layers[0].obstacles()
                : Stream.of(layers).flatMap(layer -> layer.obstacles().stream()).toList();
    }

    public @Nullable Box bounds() {
        return layers[0].bounds();
    }

    /** The bounds, or else a box around all obstacles, which may be empty. */
    public Box extent() {
        Box extent = new Box();
        Box bounds = bounds();
        if (bounds != null) {
            return extent.include(bounds);
        }
        Stream.of(layers).forEach(layer -> layer.includeIn(extent));
        return extent;
    }

    /** This world and one more layer. Only the new obstacles are indexed. */
    public World with(Collection<? extends Convex> more) {
        return more.isEmpty() ? this : withLayers(List.of(new Layer(List.copyOf(more), null)));
    }

    public World withLayers(Collection<Layer> more) {
        return more.isEmpty()
                ? this
                : new World(Stream.concat(Stream.of(layers), more.stream()).toList());
    }
}
