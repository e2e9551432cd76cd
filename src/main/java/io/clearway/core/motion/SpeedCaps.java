package io.clearway.core.motion;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How fast a robot may go, below its own limits.
 *
 * @param everywhere a cap on all ground, or infinity
 * @param levels the ground of each speed, slowest first
 */
public record SpeedCaps(double everywhere, List<Level> levels) {
    public static final SpeedCaps NONE = new SpeedCaps(Double.POSITIVE_INFINITY, List.of());

    public record Level(double speed, World ground) {}

    public SpeedCaps {
        levels = List.copyOf(levels);
        if (!(everywhere > 0)) {
            throw new IllegalArgumentException("a speed cap must be above 0");
        }
    }

    public static SpeedCaps of(Collection<SlowZone> zones) {
        Map<Double, List<Convex>> bySpeed = new TreeMap<>();
        zones.forEach(zone -> bySpeed.computeIfAbsent(zone.speed(), speed -> new ArrayList<>())
                .addAll(zone.pieces()));
        return new SpeedCaps(
                Double.POSITIVE_INFINITY,
                bySpeed.entrySet().stream()
                        .map(level -> new Level(level.getKey(), new World(level.getValue(), null)))
                        .toList());
    }

    public boolean isNone() {
        return levels.isEmpty() && everywhere == Double.POSITIVE_INFINITY;
    }

    /** The speed of the slowest zone within {@code reach} of a body, or infinity. It allocates nothing. */
    public double ofZonesNear(Proximity body, double[] state, double reach) {
        if (!levels.isEmpty()) {
            body.place(state);
        }
        for (int i = 0; i < levels.size(); i++) {
            if (body.clearance(levels.get(i).ground, reach) < reach) {
                return levels.get(i).speed;
            }
        }
        return Double.POSITIVE_INFINITY;
    }
}
