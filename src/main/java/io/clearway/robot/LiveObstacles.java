package io.clearway.robot;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.input.BadInput;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The static world plus named obstacles that come and go. Any thread may change them; the supervisor reads. */
public final class LiveObstacles {
    private static final int MAX_NAMES = 1000;
    private static final int MAX_PIECES = 20_000;

    private final World fixed;
    private final Map<String, List<Convex>> byName = new TreeMap<>();
    private int pieces;
    private boolean changed;
    private World world;

    LiveObstacles(World fixed) {
        this.fixed = fixed;
        world = fixed;
    }

    /** Adds or replaces an obstacle; no pieces removes it. */
    public synchronized void put(String name, List<Convex> shape) {
        int after = pieces + shape.size() - byName.getOrDefault(name, List.of()).size();
        if (after > MAX_PIECES || (!shape.isEmpty() && byName.size() >= MAX_NAMES && !byName.containsKey(name))) {
            throw new BadInput("too many live obstacles; the limit is " + MAX_NAMES + ", of " + MAX_PIECES
                    + " convex pieces in all");
        }
        byName.compute(name, (key, old) -> shape.isEmpty() ? null : shape);
        pieces = after;
        changed = true;
    }

    World world() {
        List<Convex> live;
        // The index is built outside the lock, which the network thread needs.
        synchronized (this) {
            if (!changed) {
                return world;
            }
            changed = false;
            live = byName.values().stream().flatMap(List::stream).toList();
        }
        world = fixed.with(live);
        return world;
    }
}
