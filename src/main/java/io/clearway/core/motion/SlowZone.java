package io.clearway.core.motion;

import io.clearway.core.geometry.Convex;
import java.util.List;

/** Ground that no part of a robot may be on at more than a speed. */
public record SlowZone(List<Convex> pieces, double speed) {
    /** Metres a second. Anything slower is a place to keep out of, and would pass for being stuck. */
    public static final double LEAST_SPEED = 0.02;

    public SlowZone {
        pieces = List.copyOf(pieces);
        if (!(speed >= LEAST_SPEED && Double.isFinite(speed))) {
            throw new IllegalArgumentException("a slow zone's speed must be " + LEAST_SPEED + " m/s or more");
        }
    }
}
