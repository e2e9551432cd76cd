package io.clearway.adapter.base;

import io.clearway.core.model.State;
import java.util.stream.Stream;

/**
 * How a base answers to power, as its config or its calibration says.
 *
 * @param turnDuty the power that each side needs on top while the robot turns, to drag a skid-steer's tyres sideways
 * @param ticksPerMetre 0 without encoders
 */
public record DriveModel(Wheel left, Wheel right, double turnDuty, double ticksPerMetre) {
    /** The drag is the same at any turn rate. It is faded in up to this many rad/s, so that it does not chatter. */
    private static final double FULL_DRAG_RATE = 0.1;

    /**
     * One wheel in one direction. Between these two points its speed grows in step with the power.
     *
     * @param deadband the power below which it stands still
     * @param topSpeed its speed at full power
     */
    public record Response(double deadband, double topSpeed) {
        double powerFor(double speed) {
            return deadband + (1 - deadband) * speed / topSpeed;
        }

        double speedAt(double power) {
            return topSpeed * (power - deadband) / (1 - deadband);
        }
    }

    /** Forward is the robot's. The two directions differ where a driver lets the current decay fast in one of them. */
    public record Wheel(Response forward, Response backward, boolean motorInverted, boolean encoderInverted) {
        /** The power as wired, with {@code drag} added toward forward. */
        double powerFor(double speed, double drag) {
            double rolling = speed == 0 ? 0 : speed > 0 ? forward.powerFor(speed) : -backward.powerFor(-speed);
            return (motorInverted ? -1 : 1) * State.clamp(rolling + drag, -1, 1);
        }
    }

    public boolean hasEncoders() {
        return ticksPerMetre > 0;
    }

    /** The speed that both wheels reach in both directions, also in a turn. */
    public double topSpeed() {
        return Stream.of(left.forward, left.backward, right.forward, right.backward)
                .mapToDouble(response -> response.speedAt(1 - turnDuty))
                .min()
                .orElseThrow();
    }

    /** What the right wheel needs on top at a turn rate. The left one needs as much the other way. */
    double drag(double turnRate) {
        return turnDuty * State.clamp(turnRate / FULL_DRAG_RATE, -1, 1);
    }

    double travel(Wheel wheel, double ticks) {
        return hasEncoders() ? (wheel.encoderInverted ? -ticks : ticks) / ticksPerMetre : 0;
    }
}
