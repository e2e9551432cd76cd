package io.clearway.core.motion;

/**
 * What a robot keeps in hand for errors that nobody told it of. It never shuts a way: where there is no room for the
 * reserve, the robot goes slowly with less.
 *
 * @param distance metres kept beyond the margin, for poses or a map that are off
 * @param stall seconds for which the computer may stand still while the motors keep their last command
 * @param drift the multiple of the tracking error seen that the way to rest leaves room for
 */
public record Reserve(double distance, double stall, double drift) {
    /** For a robot that is exactly what it was told, as only a simulated one can be. */
    public static final Reserve NONE = new Reserve(0, 0, 0);

    /** A webcam's distortion, and the longest stall before the daemon's watchdog cuts the motors. */
    public static final Reserve USUAL = new Reserve(0.015, 0.2, 1);

    public Reserve {
        if (!(distance >= 0 && stall >= 0 && drift >= 0 && Double.isFinite(distance + stall + drift))) {
            throw new IllegalArgumentException("a reserve takes finite numbers, 0 or more");
        }
    }
}
