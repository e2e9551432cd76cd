package io.clearway.app.config;

import io.clearway.adapter.base.Base;
import io.clearway.adapter.base.DriveModel;
import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.serial.ArduinoBridge;
import io.clearway.adapter.twist.Odometry;
import io.clearway.adapter.twist.TwistBase;
import io.clearway.core.input.Field;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.protocol.Topics;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code motors} and {@code encoders} sections of a robot config: which base it has, and how that answers to power. */
final class BaseReader {
    private static final String ARDUINO = "arduino-bridge";
    private static final String TWIST = "twist";
    private static final List<String> DRIVERS = Stream.concat(WiringReader.DRIVERS.stream(), Stream.of(ARDUINO, TWIST))
            .toList();
    private static final double USUAL_LAG = 0.1;

    record Described(Base.Settings base, DriveModel model, DriveSettings drive) {}

    private final Field root;
    private final Field motors;
    private final Optional<Field> calibration;

    /** @param calibration measured values, which take the place of the config's */
    BaseReader(Field root, Optional<Field> calibration) {
        this.root = root;
        this.calibration = calibration;
        motors = root.get("motors");
    }

    /** Refuses the keys of {@code motors} that are neither common to all bases nor among one base's own. */
    static Field allow(Field motors, String... own) {
        return motors.allow(
                Stream.concat(Stream.of("driver", "track", "top_speed", "deadband", "turn_duty", "lag"), Stream.of(own))
                        .toArray(String[]::new));
    }

    Described read(Broker broker, Topics topics, String robot) {
        String driver = motors.get("driver").oneOf(DRIVERS);
        Base.Settings base =
                switch (driver) {
                    case ARDUINO -> arduino();
                    case TWIST -> twist(broker, topics, robot);
                    default -> new WiringReader().wiring(root, driver);
                };
        double ticksPerMetre = driver.equals(TWIST)
                ? calibrated("ticks_per_metre").map(BaseReader::ticksPerMetre).orElse(Odometry.TICKS_PER_METRE)
                : root.find("encoders")
                        .map(encoders -> ticksPerMetre(required(encoders, "ticks_per_metre")))
                        .orElse(0.0);
        Optional<Field> turnDuty = measured(motors, "turn_duty");
        DriveModel model = new DriveModel(
                wheel("left"),
                wheel("right"),
                turnDuty.map(share -> share.between(0, 0.9)).orElse(0.0),
                ticksPerMetre);
        if (model.topSpeed() <= 0) {
            throw turnDuty.orElse(motors).bad("with the deadband, this leaves no power to turn with; lower it");
        }
        return new Described(
                base,
                model,
                new DriveSettings(
                        track(required(motors, "track")),
                        model.topSpeed(),
                        measured(motors, "lag")
                                .map(lag -> lag.between(0.005, 5))
                                .orElse(USUAL_LAG),
                        0,
                        model.hasEncoders(),
                        base.ownSpeedLoop()));
    }

    private Base.Settings arduino() {
        allow(motors, "device", "baud", "command", "left", "right");
        refuse("estop_pin", "an Arduino base uses no pins of a Pi; put the switch in the motors' supply");
        Field encoders = root.get("encoders").allow("ticks_per_metre", "left", "right");
        for (String side : List.of("left", "right")) {
            Stream.of(motors, encoders).forEach(section -> section.find(side).ifPresent(one -> one.allow("invert")));
        }
        double ticksPerMetre = ticksPerMetre(encoders.get("ticks_per_metre"));
        Field device = motors.get("device");
        if (device.text().chars().anyMatch(Character::isISOControl)) {
            throw device.bad("expected a path such as /dev/ttyACM0");
        }
        return new ArduinoBridge.Settings(
                device.check(() -> Path.of(device.text())),
                motors.find("baud")
                        .map(baud -> (int) baud.whole(38_400, 2_000_000))
                        .orElse(ArduinoBridge.USUAL_BAUD),
                ticksPerMetre,
                motors.find("command")
                        .filter(command ->
                                command.oneOf(List.of("pwm", "speed")).equals("speed"))
                        .map(speed -> motors.get("top_speed").positive() * ticksPerMetre * ArduinoBridge.FRAME));
    }

    /** The track and top speed here are the config's: they are the scale on which a calibration was measured. */
    private Base.Settings twist(Broker broker, Topics topics, String robot) {
        allow(motors, "command_topic", "odometry_topic");
        refuse("estop_pin", "a twist base uses no pins of a Pi; put the switch in the motors' supply");
        refuse("encoders", "a twist base sends odometry instead; remove this section");
        return new TwistBase.Settings(
                broker,
                topic("command_topic").orElse(topics.of(robot, "base/cmd_vel")),
                topic("odometry_topic").orElse(topics.of(robot, "base/odom")),
                track(motors.get("track")),
                motors.get("top_speed").positive());
    }

    private Optional<String> topic(String key) {
        return motors.find(key).map(topic -> {
            if (!topic.text().matches("[ -~&&[^+#$]]{1,200}")) {
                throw topic.bad("expected one topic such as robot/cmd_vel, in ASCII and without +, # or $");
            }
            return topic.text();
        });
    }

    private void refuse(String key, String remedy) {
        root.find(key).ifPresent(field -> {
            throw field.bad(remedy);
        });
    }

    private DriveModel.Wheel wheel(String side) {
        boolean inverted = inverted(Optional.of(motors), side, "invert_" + side);
        return new DriveModel.Wheel(
                response(side + "_forward", !inverted),
                response(side + "_backward", inverted),
                inverted,
                inverted(root.find("encoders"), side, "invert_" + side + "_encoder"));
    }

    /** @param positive whether the driver takes this direction for forward, which is where a DRV8833 decays fast */
    private DriveModel.Response response(String key, boolean positive) {
        Optional<Field> own = calibrated(key).map(field -> field.allow("deadband", "top_speed"));
        return new DriveModel.Response(
                own.map(field -> field.get("deadband"))
                        .or(() -> calibrated("deadband"))
                        .or(() -> motors.find("fast_decay_deadband").filter(field -> positive))
                        .or(() -> motors.find("deadband"))
                        .map(share -> share.between(0, 0.9))
                        .orElse(0.0),
                own.map(field -> field.get("top_speed"))
                        .orElseGet(() -> required(motors, "top_speed"))
                        .positive());
    }

    private boolean inverted(Optional<Field> section, String side, String calibrationKey) {
        return calibrated(calibrationKey)
                .or(() -> section.flatMap(field -> field.find(side)).flatMap(field -> field.find("invert")))
                .map(Field::flag)
                .orElse(false);
    }

    private static double track(Field field) {
        return field.between(0.01, 10);
    }

    private static double ticksPerMetre(Field field) {
        return field.between(10, 1e7);
    }

    private Optional<Field> calibrated(String key) {
        return calibration.flatMap(file -> file.find(key));
    }

    private Optional<Field> measured(Field section, String key) {
        return calibrated(key).or(() -> section.find(key));
    }

    private Field required(Field section, String key) {
        return calibrated(key).orElseGet(() -> section.get(key));
    }
}
