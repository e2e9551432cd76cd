package io.clearway.app.config;

import io.clearway.adapter.pi.Driver;
import io.clearway.adapter.pi.Wiring;
import io.clearway.core.input.Field;
import io.clearway.navigate.drive.DriveSettings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code motors}, {@code encoders} and {@code estop_pin} sections of a robot config. */
final class WiringReader {
    private final Map<Integer, String> taken = new HashMap<>();
    private final Optional<Field> calibration;

    /** @param calibration measured values, which take the place of the config's */
    WiringReader(Optional<Field> calibration) {
        this.calibration = calibration;
    }

    Wiring wiring(Field root) {
        Field motors = root.get("motors")
                .allow(
                        "driver",
                        "frequency",
                        "left",
                        "right",
                        "enable_pin",
                        "pwm_chip",
                        "track",
                        "top_speed",
                        "deadband",
                        "lag");
        Driver driver = Driver.named(motors.get("driver").oneOf(Driver.words()));
        Wiring.Motor left = motor(motors.get("left"), driver, "left");
        Wiring.Motor right = motor(motors.get("right"), driver, "right");
        Optional<Integer> enable = motors.find("enable_pin").map(pin -> claim(pin, "the enable pin"));
        if (driver == Driver.DRV8833 && enable.isEmpty()) {
            throw motors.bad("a DRV8833 runs backward at zero duty, so it needs its nSLEEP on a GPIO; add enable_pin");
        }
        return new Wiring(
                driver,
                motors.find("frequency")
                        .map(hertz -> (int) hertz.whole(100, 100_000))
                        .orElse(driver.frequency()),
                left,
                right,
                enable,
                root.find("estop_pin").map(pin -> claim(pin, "the emergency stop")),
                root.find("encoders").map(this::encoders),
                measured(motors, "deadband").map(share -> share.between(0, 0.9)).orElse(0.0),
                measured(motors, "top_speed")
                        .orElseGet(() -> motors.get("top_speed"))
                        .positive(),
                motors.find("pwm_chip").map(chip -> (int) chip.whole(0, 255)));
    }

    DriveSettings drive(Field root, Wiring wiring) {
        Field motors = root.get("motors");
        return new DriveSettings(
                measured(motors, "track").orElseGet(() -> motors.get("track")).between(0.01, 10),
                wiring.topSpeed(),
                measured(motors, "lag").map(lag -> lag.between(0.005, 5)).orElse(0.1),
                0,
                wiring.encoders().isPresent());
    }

    private Optional<Field> measured(Field section, String key) {
        return calibration.flatMap(file -> file.find(key)).or(() -> section.find(key));
    }

    private boolean inverted(Field section, String calibrationKey) {
        return calibration
                .flatMap(file -> file.find(calibrationKey))
                .or(() -> section.find("invert"))
                .map(Field::flag)
                .orElse(false);
    }

    private Wiring.Motor motor(Field field, Driver driver, String side) {
        field.allow("pwm_channel", "pins", "invert");
        Wiring.Motor motor = new Wiring.Motor(
                (int) field.get("pwm_channel").whole(0, 1),
                pins(field.get("pins"), driver.directionPins(), "the " + side + " motor"),
                inverted(field, "invert_" + side));
        claim(field.get("pwm_channel"), motor.pwmPin(), "the " + side + " motor's PWM");
        return motor;
    }

    private Wiring.Encoders encoders(Field field) {
        field.allow("ticks_per_metre", "left", "right");
        return new Wiring.Encoders(
                measured(field, "ticks_per_metre")
                        .orElseGet(() -> field.get("ticks_per_metre"))
                        .between(10, 1e7),
                encoder(field.get("left"), "left"),
                encoder(field.get("right"), "right"));
    }

    private Wiring.Encoder encoder(Field field, String side) {
        List<Integer> pins = pins(field.allow("pins", "device", "invert").get("pins"), 2, "the " + side + " encoder");
        // The overlay names its device after pin A, in hexadecimal.
        String usual = "/dev/input/by-path/platform-rotary@" + Integer.toHexString(pins.get(0)) + "-event";
        return new Wiring.Encoder(
                pins,
                field.check(() -> Path.of(field.find("device").map(Field::text).orElse(usual))),
                inverted(field, "invert_" + side + "_encoder"));
    }

    private List<Integer> pins(Field field, int count, String use) {
        if (field.items().size() != count) {
            throw field.bad("expected " + count + " GPIO number" + (count == 1 ? "" : "s") + " for " + use);
        }
        return field.items().stream().map(pin -> claim(pin, use)).toList();
    }

    private int claim(Field pin, String use) {
        if (pin.number() < 2 || pin.number() > 27) {
            throw pin.bad("give a BCM GPIO number from 2 to 27, not the pin's place on the header");
        }
        return claim(pin, (int) pin.whole(2, 27), use);
    }

    private int claim(Field field, int pin, String use) {
        String other = taken.putIfAbsent(pin, use);
        if (other != null) {
            throw field.bad("GPIO " + pin + " is already used for " + other + "; choose another for " + use);
        }
        return pin;
    }
}
