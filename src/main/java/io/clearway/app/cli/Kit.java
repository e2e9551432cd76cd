package io.clearway.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A base that {@code init} can write a config for.
 *
 * @param profile the file in firmware-config/robots that it starts from, in which {@code edits} are replaced
 * @param bootFile the file in firmware-config with its boot settings, if it sits on a Pi's header
 */
record Kit(String name, String description, String profile, Map<String, String> edits, Optional<String> bootFile) {
    private static final String BY_BOARD = "config-pi5.txt (or -pi4, -zero2w)";

    static final List<Kit> ALL = List.of(
            onHeader("tb6612fng", "A TB6612FNG driver", BY_BOARD),
            onHeader("l298n", "An L298N driver", BY_BOARD),
            onHeader("drv8833", "A DRV8833 driver", BY_BOARD),
            onHeader("pwm-dir", "A driver with a PWM pin and a direction pin for each motor", BY_BOARD),
            new Kit("camjam", "A CamJam EduKit 3", "two-pin", Map.of(), Optional.of("config-camjam.txt")),
            new Kit(
                    "ryanteck",
                    "A Ryanteck motor board",
                    "two-pin",
                    Map.of("[9, 10]", "[17, 18]", "[7, 8]", "[22, 23]"),
                    Optional.of("config-ryanteck.txt")),
            onHeader(
                    "two-pin",
                    "Another driver with two pins for each motor, as in gpiozero",
                    "config-camjam.txt (with your pins)"),
            new Kit(
                    "adafruit-hat",
                    "Adafruit's DC & Stepper Motor HAT or Bonnet",
                    "pca9685",
                    Map.of(),
                    Optional.of("config-motor-hat.txt")),
            new Kit(
                    "waveshare-hat",
                    "Waveshare's Motor Driver HAT",
                    "pca9685",
                    Map.of("hat: adafruit", "hat: waveshare", "0x61", "0x41"),
                    Optional.of("config-motor-hat.txt")),
            onHeader("pca9685", "Another motor board with a PCA9685", "config-motor-hat.txt"),
            new Kit(
                    "arduino-bridge",
                    "An Arduino that runs ros_arduino_bridge",
                    "arduino-bridge",
                    Map.of(),
                    Optional.empty()),
            new Kit(
                    "twist",
                    "A base that takes speeds over MQTT, such as an ESP32 or a ROS base",
                    "twist",
                    Map.of(),
                    Optional.empty()));

    private static Kit onHeader(String name, String description, String bootFile) {
        return new Kit(name, description, name, Map.of(), Optional.of(bootFile));
    }

    static Optional<Kit> named(String name) {
        return ALL.stream().filter(kit -> kit.name.equals(name)).findFirst();
    }

    /** Only a base on the header can do without encoders. */
    boolean encodersAreOptional() {
        return bootFile.isPresent();
    }

    String config(boolean encoders) throws IOException {
        try (InputStream in = requireNonNull(Kit.class.getResourceAsStream("/profiles/" + profile + ".yaml"))) {
            String text = new String(in.readAllBytes(), UTF_8);
            for (Map.Entry<String, String> edit : edits.entrySet()) {
                text = text.replace(edit.getKey(), edit.getValue());
            }
            return encoders
                    ? text
                    : text.replaceFirst("(?s)\nencoders:.*?\n\n", "\n")
                            .replaceFirst(
                                    "source: wheels.*",
                                    "source: mqtt # Without encoders, a camera or a tracker must send poses.");
        }
    }
}
