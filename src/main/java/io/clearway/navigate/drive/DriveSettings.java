package io.clearway.navigate.drive;

import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.model.Limits;

/**
 * What a calibration tells about a differential drive.
 *
 * @param track the distance between the wheels
 * @param topSpeed a wheel's speed at full power
 * @param lag the motors' first-order time constant
 * @param minSpeed the slowest command that turns a wheel
 * @param ownLoop whether the base holds its wheels' speeds itself, so that a second loop would only fight it
 */
public record DriveSettings(
        double track, double topSpeed, double lag, double minSpeed, boolean encoders, boolean ownLoop) {
    /** Seconds between wheel commands. */
    public static final double STEP = 0.01;

    /** A drive that takes a duty. */
    public DriveSettings(double track, double topSpeed, double lag, double minSpeed, boolean encoders) {
        this(track, topSpeed, lag, minSpeed, encoders, false);
    }

    /** Wheels that lag cannot jump to a turn rate, so such a robot gets the turn acceleration that its wheels have. */
    public Limits feasible(Limits limits) {
        return lag == 0 || limits.ramps(YAW_RATE)
                ? limits
                : new Limits(
                        limits.speed(),
                        limits.reverseSpeed(),
                        limits.accel(),
                        limits.turnRate(),
                        2 * limits.accel() / track);
    }
}
