package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;

/**
 * A convex region that a robot holds or asks for.
 *
 * @param since the number of the first message that carried it
 */
public record Claim(Polygon region, long since, Kind kind) {
    /** Metres within which two regions count as overlapping, so that rounding cannot hide an overlap. */
    static final double TOUCHING = 1e-6;

    public enum Kind {
        /** Asked for; it may be withdrawn. */
        PENDING,
        /** Not granted yet, but the robot is already there. */
        STANDING,
        HELD
    }
}
