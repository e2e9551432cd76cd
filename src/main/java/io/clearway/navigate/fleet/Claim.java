package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;

/**
 * A convex region that a robot holds or asks for.
 *
 * @param since the number of the first message that carried it
 */
public record Claim(Polygon region, long since, Kind kind) {
    public enum Kind {
        /** Asked for; it may be withdrawn. */
        PENDING,
        /** Not granted yet, but the robot is already there. */
        STANDING,
        HELD
    }
}
