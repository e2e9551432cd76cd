package io.clearway.navigate.sense;

import static io.clearway.core.scan.LidarSettings.FULL_TURN;

import io.clearway.core.geometry.Angles;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.scan.LidarSettings;
import io.clearway.navigate.sense.Tile.Mark;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Tells a lidar that returns nothing, all round or in one sector, from one that has nothing to see. */
final class Blindness {
    /** A lidar is blind if it has under this share of the returns that it should have, or of beams that tell anything. */
    private static final double BLIND_SHARE = 0.1;
    /** The directions in which that is checked, and how many of them must expect a return. */
    private static final int PROBES = 48;

    private static final int FEWEST_EXPECTED = 4;
    /** The share of its range within which a lidar is sure to see a wall. */
    private static final double SURE_SHARE = 0.8;
    /** Metres across the beams of the widest surface that may just be gone: a door, or people side by side. */
    private static final double WIDEST_GONE = 1.6;
    /** Seconds before the last good scan in which a surface must have been seen. An older one may have left unseen. */
    private static final double LATELY = 2;
    /** The directions in which remembered surfaces are gathered: wide enough for a wall to have a mark in each. */
    private static final int SECTORS = 90;

    private final LidarSettings lidar;
    private final Returns returns;
    private final Memory memory;
    /** The distance to the nearest surface that was lately seen in each direction. */
    private final double[] remembered = new double[SECTORS];

    private final Consumer<Mark> gather = this::gather;
    private double sawAt = Double.NEGATIVE_INFINITY;

    Blindness(LidarSettings lidar, Returns returns, Memory memory) {
        this.lidar = lidar;
        this.returns = returns;
        this.memory = memory;
    }

    /**
     * Whether the present returns show it.
     *
     * @param expected gives the map with all that is remembered near the lidar
     */
    boolean shows(World map, Supplier<World> expected) {
        boolean blind = allRound(expected) || inOneSector(map);
        sawAt = blind ? sawAt : returns.time();
        return blind;
    }

    private boolean allRound(Supplier<World> surroundings) {
        int hits = returns.count(Returns.Kind.HIT);
        if (hits + returns.count(Returns.Kind.EMPTY) <= BLIND_SHARE * returns.size()) {
            return true;
        }
        if (hits >= BLIND_SHARE * returns.size()) {
            return false;
        }
        Pose from = returns.origin();
        double range = SURE_SHARE * returns.reach();
        World expected = surroundings.get();
        long shouldHit = IntStream.range(0, PROBES)
                .mapToDouble(probe -> from.yaw() + lidar.fov() * ((probe + 0.5) / PROBES - 0.5))
                .map(angle -> expected.cast(from.x(), from.y(), Math.cos(angle), Math.sin(angle), range))
                .filter(distance -> distance < range)
                .count();
        return shouldHit >= FEWEST_EXPECTED && hits < BLIND_SHARE * returns.size() * shouldHit / PROBES;
    }

    /** Beams that tell nothing clear nothing, so only a run of those that claim free ground is a danger. */
    private boolean inOneSector(World map) {
        double range = Math.min(Returns.EMPTY_RANGE, SURE_SHARE * returns.reach());
        int size = returns.size();
        int start = 0;
        // A run may lie across the two ends of a full turn.
        while (lidar.seesAllRound() && start < size && returns.kinds[start] == Returns.Kind.EMPTY) {
            start++;
        }
        for (int first = start, beam = start; beam <= start + size; beam++) {
            if (beam == start + size || returns.kinds[beam % size] != Returns.Kind.EMPTY) {
                if ((beam - first) * returns.step() * range > WIDEST_GONE && misses(first, beam, map, range)) {
                    return true;
                }
                first = beam + 1;
            }
        }
        return false;
    }

    /** Whether these beams should have met more of one surface than can have gone. */
    private boolean misses(int first, int end, World map, double range) {
        Arrays.fill(remembered, Double.POSITIVE_INFINITY);
        memory.forMarksNear(returns.origin().x(), returns.origin().y(), range, gather);
        int stride = (int) Math.max(1, FULL_TURN / SECTORS / returns.step() / 2);
        double missing = 0;
        for (int place = first; place < end && missing <= WIDEST_GONE; place += stride) {
            int beam = place % returns.size();
            double distance = Math.min(
                    remembered[sectorOf(returns.bearings[beam])],
                    map.cast(
                            returns.fromX[beam],
                            returns.fromY[beam],
                            returns.alongX[beam],
                            returns.alongY[beam],
                            range));
            missing = distance < range ? missing + distance * stride * returns.step() : 0;
        }
        return missing > WIDEST_GONE;
    }

    private void gather(Mark mark) {
        if (mark.hitAt >= sawAt - LATELY) {
            double dx = mark.x - returns.origin().x();
            double dy = mark.y - returns.origin().y();
            int sector = sectorOf(Angles.of(dx, dy));
            remembered[sector] = Math.min(remembered[sector], Math.sqrt(dx * dx + dy * dy));
        }
    }

    private static int sectorOf(double angle) {
        return Math.floorMod((int) Math.floor(angle / FULL_TURN * SECTORS), SECTORS);
    }
}
