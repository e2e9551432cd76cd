package io.clearway.adapter.pi;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * How a robot is wired. Pins are BCM GPIO numbers.
 *
 * @param deadband the duty below which a wheel does not turn
 * @param topSpeed a wheel's speed at full duty
 * @param pwmChip the number of the PWM chip, if it is not to be found by its device
 */
public record Wiring(
        Driver driver,
        int frequency,
        Motor left,
        Motor right,
        Optional<Integer> enablePin,
        Optional<Integer> stopPin,
        Optional<Encoders> encoders,
        double deadband,
        double topSpeed,
        Optional<Integer> pwmChip) {
    /**
     * One motor's inputs.
     *
     * @param channel the hardware PWM channel: 0 is GPIO 12, and 1 is GPIO 13
     */
    public record Motor(int channel, List<Integer> pins, boolean inverted) {
        public int pwmPin() {
            return 12 + channel;
        }
    }

    public record Encoder(List<Integer> pins, Path device, boolean inverted) {}

    public record Encoders(double ticksPerMetre, Encoder left, Encoder right) {}

    /** The same wiring with nothing inverted and one tick to the metre, for a calibration to start from. */
    public Wiring raw() {
        UnaryOperator<Motor> motor = given -> new Motor(given.channel, given.pins, false);
        UnaryOperator<Encoder> encoder = given -> new Encoder(given.pins, given.device, false);
        return new Wiring(
                driver,
                frequency,
                motor.apply(left),
                motor.apply(right),
                enablePin,
                stopPin,
                encoders.map(both -> new Encoders(1, encoder.apply(both.left), encoder.apply(both.right))),
                deadband,
                topSpeed,
                pwmChip);
    }

    /** Feed-forward: the duty for a wheel speed, from just above the deadband up to full power. */
    double dutyFor(double speed) {
        return speed == 0
                ? 0
                : Math.copySign(Math.min(1, deadband + (1 - deadband) * Math.abs(speed) / topSpeed), speed);
    }
}
