package io.clearway.robot.world;

import io.clearway.core.input.BadInput;
import io.clearway.core.motion.SlowZone;
import io.clearway.core.motion.SpeedCaps;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that caps a robot's speed, by name, from any thread. The lowest cap holds. */
public final class SpeedRules {
    private static final int MAX_ZONES = 100;
    private static final int MAX_PIECES = 4000;

    private final List<SpeedCaps.Level> fixed;
    private final Map<String, SlowZone> zones = new TreeMap<>();
    private final Map<String, Double> everywhere = new HashMap<>();
    // Null after a change.
    private @Nullable List<SpeedCaps.Level> levels;
    private @Nullable SpeedCaps caps;

    public SpeedRules(List<SlowZone> fixed) {
        this.fixed = SpeedCaps.of(fixed).levels();
    }

    /** Caps the speed on all ground, until the same source says otherwise. Infinity lifts its cap. */
    public synchronized void cap(String source, double speed) {
        if (!(speed > 0)) {
            throw new IllegalArgumentException("a speed cap must be above 0");
        }
        everywhere.put(source, speed);
        caps = null;
    }

    /** Adds, replaces or removes a zone. The robot is down to its speed before it gets there. */
    public synchronized void putZone(String name, Optional<SlowZone> zone) {
        Map<String, SlowZone> after = new TreeMap<>(zones);
        zone.ifPresentOrElse(slow -> after.put(name, slow), () -> after.remove(name));
        if (after.size() > MAX_ZONES
                || after.values().stream()
                                .mapToInt(slow -> slow.pieces().size())
                                .sum()
                        > MAX_PIECES) {
            throw new BadInput(
                    "too many slow zones; the limit is " + MAX_ZONES + ", of " + MAX_PIECES + " convex pieces in all");
        }
        zones.clear();
        zones.putAll(after);
        levels = null;
        caps = null;
    }

    public synchronized boolean hasZone(String name) {
        return zones.containsKey(name);
    }

    /** The same object until something changes. */
    public synchronized SpeedCaps caps() {
        if (levels == null) {
            levels = Stream.concat(fixed.stream(), SpeedCaps.of(zones.values()).levels().stream())
                    .sorted(Comparator.comparingDouble(SpeedCaps.Level::speed))
                    .toList();
        }
        if (caps == null) {
            caps = new SpeedCaps(everywhere.values().stream().reduce(Double.POSITIVE_INFINITY, Math::min), levels);
        }
        return caps;
    }
}
