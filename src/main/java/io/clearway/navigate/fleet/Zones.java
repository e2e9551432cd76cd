package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.ShapeFormat;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The zones that a robot has lately announced. The newest always contains all of its claims. */
final class Zones {
    /** Older ones are forgotten, which at worst costs a round trip. */
    private static final int REMEMBERED = 8;
    /** Metres added to a zone that is made to fit, which make up for rounding. */
    private static final double SLACK = 1e-3;
    /** The zone of a robot that does not know where it is: a speck, as it asks for nothing. */
    private static final Polygon NOWHERE = Shapes.circle(0, 0, SLACK);

    record Zone(Polygon region, long since) {}

    private final Deque<Zone> newestFirst = new ArrayDeque<>(List.of(new Zone(NOWHERE, 1)));

    Zone newest() {
        return newestFirst.element();
    }

    /** Announces a zone, which must be as a reader will see it, from a message on. */
    void set(Polygon region, long nextNumber) {
        newestFirst.push(new Zone(region, nextNumber));
        if (newestFirst.size() > REMEMBERED) {
            newestFirst.removeLast();
        }
    }

    /** Makes sure that the next message's zone contains these claims. */
    void cover(List<Claim> claims, long nextNumber) {
        if (!claims.stream().allMatch(claim -> newest().region.contains(claim.region(), 0))) {
            set(
                    ShapeFormat.rounded(
                            Shapes.around(claims.stream().map(Claim::region).toList(), SLACK)),
                    nextNumber);
        }
    }

    /** Has peers acknowledge the zone again, and forgets that they ever did. */
    void restart(long nextNumber) {
        Polygon region = newest().region;
        newestFirst.clear();
        set(region, nextNumber);
    }

    /** The message since which every zone has contained a region, or one that will never be sent. */
    long foretold(Polygon region) {
        long since = Long.MAX_VALUE;
        for (Zone zone : newestFirst) {
            if (!zone.region.contains(region, 0)) {
                break;
            }
            since = zone.since;
        }
        return since;
    }
}
