package io.clearway.core.model;

import static io.clearway.core.model.State.SPEED;

/**
 * What a robot can do.
 *
 * @param reverseSpeed 0 forbids reversing
 * @param turnAccel infinite if the turn rate may jump
 */
public record Limits(double speed, double reverseSpeed, double accel, double turnRate, double turnAccel) {
    public Limits {
        if (!(speed > 0 && reverseSpeed >= 0 && accel > 0 && turnRate > 0 && turnAccel > 0)
                || !Double.isFinite(speed + reverseSpeed + accel + turnRate)) {
            throw new IllegalArgumentException("limits must be finite numbers above 0 (reverse speed may be 0)");
        }
    }

    /** The highest value of a rate, given by its index in the state. */
    public double highest(int rate) {
        return rate == SPEED ? speed : turnRate;
    }

    public double lowest(int rate) {
        return rate == SPEED ? -reverseSpeed : -turnRate;
    }

    /** How fast a rate may change. */
    public double change(int rate) {
        return rate == SPEED ? accel : turnAccel;
    }

    /** Whether a rate moves linearly to its next value. If not, it jumps there and is held. */
    public boolean ramps(int rate) {
        return change(rate) < Double.POSITIVE_INFINITY;
    }

    /** Brings the rates of {@code next} within what can be reached from {@code now} in {@code dt}. */
    public void enforce(double[] now, double[] next, double dt) {
        for (int rate = SPEED; rate < State.SIZE; rate++) {
            double reach = change(rate) * dt;
            next[rate] = State.clamp(
                    State.clamp(next[rate], lowest(rate), highest(rate)), now[rate] - reach, now[rate] + reach);
        }
    }

    public Limits cappedAt(double topSpeed) {
        return new Limits(Math.min(speed, topSpeed), Math.min(reverseSpeed, topSpeed), accel, turnRate, turnAccel);
    }
}
