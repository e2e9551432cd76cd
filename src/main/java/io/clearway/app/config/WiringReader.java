package io.clearway.app.config;

import io.clearway.adapter.pi.Driver;
import io.clearway.adapter.pi.Pca9685;
import io.clearway.adapter.pi.Wiring;
import io.clearway.core.input.Field;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The pins of a base on a Pi's header, from a config's {@code motors}, {@code encoders} and {@code estop_pin}. */
final class WiringReader {
    static final List<String> DRIVERS = Stream.concat(
                    Driver.words().stream(), Stream.of(Wiring.TwoPin.WORD, Wiring.Hat.WORD))
            .toList();

    /** Each edge of a software PWM is an interrupt, so it is kept slow: five pulses to a wheel step. */
    private static final int TWO_PIN_FREQUENCY = 500;

    private static final int TWO_PIN_HIGHEST_FREQUENCY = 5000;
    private static final int HAT_FREQUENCY = 1000;
    /** The bus on the header's GPIO 2 and 3. */
    private static final int HEADER_BUS = 1;

    private record Preset(int address, List<Integer> left, List<Integer> right) {}

    private static final Map<String, Preset> HATS = Map.of(
            "adafruit", new Preset(0x60, List.of(8, 9, 10), List.of(13, 11, 12)),
            "waveshare", new Preset(0x40, List.of(0, 1, 2), List.of(5, 3, 4)));

    private final Map<Integer, String> taken = new HashMap<>();

    Wiring wiring(Field root, String driver) {
        Field motors = root.get("motors");
        return new Wiring(
                switch (driver) {
                    case Wiring.TwoPin.WORD -> twoPin(motors);
                    case Wiring.Hat.WORD -> hat(motors);
                    default -> hardwarePwm(motors, Driver.named(driver));
                },
                motors.find("enable_pin").map(pin -> claim(pin, "the enable pin")),
                root.find("estop_pin").map(pin -> claim(pin, "the emergency stop")),
                root.find("encoders").map(this::encoders).orElse(List.of()));
    }

    private static void allow(Field motors, String... own) {
        BaseReader.allow(
                motors,
                Stream.concat(Stream.of("frequency", "left", "right", "enable_pin"), Stream.of(own))
                        .toArray(String[]::new));
    }

    private static int frequency(Field motors, int lowest, int highest, int usual) {
        return motors.find("frequency")
                .map(hertz -> (int) hertz.whole(lowest, highest))
                .orElse(usual);
    }

    private Wiring.Motors hardwarePwm(Field motors, Driver driver) {
        allow(motors, "pwm_chip", "fast_decay_deadband");
        Wiring.Channel left = channel(motors.get("left"), driver, "left");
        Wiring.Channel right = channel(motors.get("right"), driver, "right");
        if (driver == Driver.DRV8833 && motors.find("enable_pin").isEmpty()) {
            throw motors.bad("a DRV8833 runs backward at zero duty, so it needs its nSLEEP on a GPIO; add enable_pin");
        }
        if (driver != Driver.DRV8833 && motors.find("fast_decay_deadband").isPresent()) {
            throw motors.get("fast_decay_deadband").bad("only a drv8833 differs between its directions; remove this");
        }
        return new Wiring.HardwarePwm(
                driver,
                frequency(motors, 100, 100_000, driver.frequency()),
                left,
                right,
                motors.find("pwm_chip").map(chip -> (int) chip.whole(0, 255)));
    }

    private Wiring.Channel channel(Field field, Driver driver, String side) {
        field.allow("pwm_channel", "pins", "invert");
        Wiring.Channel channel = new Wiring.Channel(
                (int) field.get("pwm_channel").whole(0, 1),
                pins(field.get("pins"), driver.directionPins(), "the " + side + " motor"));
        claim(field.get("pwm_channel"), channel.pwmPin(), "the " + side + " motor's PWM");
        return channel;
    }

    private Wiring.Motors twoPin(Field motors) {
        allow(motors, "decay");
        return new Wiring.TwoPin(
                frequency(motors, 100, TWO_PIN_HIGHEST_FREQUENCY, TWO_PIN_FREQUENCY),
                Stream.of("left", "right")
                        .flatMap(side ->
                                pins(motors.get(side).allow("pins", "invert").get("pins"), 2, "the " + side + " motor")
                                        .stream())
                        .toList(),
                motors.find("decay")
                        .map(decay -> decay.oneOf(List.of("slow", "fast")).equals("slow"))
                        .orElse(true));
    }

    private Wiring.Motors hat(Field motors) {
        allow(motors, "hat", "bus", "address");
        Optional<Preset> preset = motors.find("hat")
                .map(name -> HATS.get(name.oneOf(HATS.keySet().stream().sorted().toList())));
        int bus = motors.find("bus").map(number -> (int) number.whole(0, 255)).orElse(HEADER_BUS);
        if (bus == HEADER_BUS) {
            Stream.of(2, 3).forEach(pin -> claim(motors, pin, "the I2C bus"));
        }
        List<Integer> left = channels(motors, "left", preset.map(Preset::left));
        List<Integer> right = channels(motors, "right", preset.map(Preset::right));
        Set<Integer> used = new HashSet<>();
        if (!Stream.concat(left.stream(), right.stream()).allMatch(used::add)) {
            throw motors.bad("the channels " + left + " and " + right + " must be six different ones");
        }
        return new Wiring.Hat(
                frequency(motors, Pca9685.LOWEST_FREQUENCY, Pca9685.HIGHEST_FREQUENCY, HAT_FREQUENCY),
                bus,
                motors.find("address")
                        .map(WiringReader::address)
                        .or(() -> preset.map(Preset::address))
                        .orElseGet(() -> address(motors.get("address"))),
                left,
                right);
    }

    private static List<Integer> channels(Field motors, String side, Optional<List<Integer>> preset) {
        Optional<Field> given = motors.find(side)
                .flatMap(motor -> motor.allow("channels", "invert").find("channels"));
        if (given.isEmpty()) {
            return preset.orElseThrow(() ->
                    motors.bad("add hat: adafruit or hat: waveshare, or else the channels of the " + side + " motor"));
        }
        given.get().numbers(3, 3, "[speed, forward, backward]");
        return given.get().items().stream()
                .map(channel -> (int) channel.whole(0, Pca9685.CHANNELS - 1))
                .toList();
    }

    /** The chip's six address pins reach from 0x40 up, and I2C reserves all above 0x77. */
    private static int address(Field field) {
        int address = field.text().matches("0x\\p{XDigit}{2}|[1-9]\\d{1,2}") ? Integer.decode(field.text()) : 0;
        if (address < 0x40 || address > 0x77) {
            throw field.bad("give an address from 0x40 to 0x77, as 'i2cdetect -y 1' shows it, with 0x in front");
        }
        return address;
    }

    private List<Wiring.Encoder> encoders(Field field) {
        field.allow("ticks_per_metre", "left", "right");
        return List.of(encoder(field.get("left"), "left"), encoder(field.get("right"), "right"));
    }

    private Wiring.Encoder encoder(Field field, String side) {
        List<Integer> pins = pins(field.allow("pins", "device", "invert").get("pins"), 2, "the " + side + " encoder");
        // The overlay names its device after pin A, in hexadecimal.
        String usual = "/dev/input/by-path/platform-rotary@" + Integer.toHexString(pins.get(0)) + "-event";
        return new Wiring.Encoder(
                pins,
                field.check(() -> Path.of(field.find("device").map(Field::text).orElse(usual))));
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
