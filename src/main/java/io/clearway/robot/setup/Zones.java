package io.clearway.robot.setup;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Layer;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.SlowZone;
import java.util.List;
import java.util.stream.Stream;

/** The rules of a place. Unlike its obstacles, they are nothing that a lidar could see or a robot could touch. */
public record Zones(List<Convex> keepOut, List<Slow> slow) {
    public static final Zones NONE = new Zones(List.of(), List.of());

    /** Its limit is in metres a second, or if {@code percent}, in hundredths of a robot's top speed */
    public record Slow(List<Convex> pieces, double limit, boolean percent) {}

    public List<SlowZone> slowFor(double topSpeed) {
        return slow.stream()
                .map(zone -> new SlowZone(
                        zone.pieces,
                        Math.max(SlowZone.LEAST_SPEED, zone.percent ? zone.limit / 100 * topSpeed : zone.limit)))
                .toList();
    }

    /** A map in which the keep-out zones are solid. They join its first layer, since they never clear. */
    public World closing(World map) {
        if (keepOut.isEmpty()) {
            return map;
        }
        Layer fixed = map.layers().get(0);
        Layer closed = new Layer(
                Stream.concat(fixed.obstacles().stream(), keepOut.stream()).toList(), fixed.bounds());
        return new World(
                Stream.concat(Stream.of(closed), map.layers().stream().skip(1)).toList());
    }
}
