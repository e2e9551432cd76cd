package io.clearway.adapter.pi;

import io.clearway.adapter.base.Base;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * How a robot is wired to a Pi. Pins are BCM GPIO numbers.
 *
 * @param encoders the left one and the right one, or none
 */
public record Wiring(Motors motors, Optional<Integer> enablePin, Optional<Integer> stopPin, List<Encoder> encoders)
        implements Base.Settings {
    /** How the motors' driver is connected. Each frequency is that of the PWM, in hertz. */
    public sealed interface Motors {
        int frequency();

        String word();
    }

    /**
     * A driver on the Pi's two hardware PWM channels.
     *
     * @param pwmChip the number of the PWM chip, if it is not to be found by its device
     */
    public record HardwarePwm(Driver driver, int frequency, Channel left, Channel right, Optional<Integer> pwmChip)
            implements Motors {
        @Override
        public String word() {
            return driver.word();
        }
    }

    /**
     * One motor's inputs.
     *
     * @param number the hardware PWM channel: 0 is GPIO 12, and 1 is GPIO 13
     */
    public record Channel(int number, List<Integer> directionPins) {
        public int pwmPin() {
            return 12 + number;
        }
    }

    /**
     * A driver with a forward and a backward input for each motor, on any pins.
     *
     * @param pins left forward, left backward, right forward and right backward
     * @param slowDecay whether both inputs are high between pulses, and not both low
     */
    public record TwoPin(int frequency, List<Integer> pins, boolean slowDecay) implements Motors {
        public static final String WORD = "two-pin";

        @Override
        public String word() {
            return WORD;
        }
    }

    /**
     * A driver behind a PCA9685 on an I2C bus.
     *
     * @param left the chip's channels for the speed, forward and backward inputs, as is {@code right}
     */
    public record Hat(int frequency, int bus, int address, List<Integer> left, List<Integer> right) implements Motors {
        public static final String WORD = "pca9685";

        @Override
        public String word() {
            return WORD;
        }

        public String device() {
            return "/dev/i2c-" + bus;
        }
    }

    public record Encoder(List<Integer> pins, Path device) {}

    @Override
    public Base open() {
        return PiBase.open(Board.current(), this);
    }

    @Override
    public String describe() {
        return motors.word() + " at " + motors.frequency() + " Hz, "
                + stopPin.map(pin -> "stop switch on GPIO " + pin).orElse("no stop switch");
    }
}
