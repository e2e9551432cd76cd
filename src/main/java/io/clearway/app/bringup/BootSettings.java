package io.clearway.app.bringup;

import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.Wiring;
import io.clearway.app.config.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Holds a Pi's config.txt against the lines that a wiring needs. */
final class BootSettings {
    static final String PWM_OVERLAY = "dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4";
    /** SPI takes GPIO 7 to 11. */
    private static final Set<Integer> SPI_PINS = Set.of(7, 8, 9, 10, 11);

    private static final int DEEPEST_INCLUDE = 4;

    private final Wiring wiring;
    private final Path config;
    /** The parts of each line between its commas. */
    private final List<Set<String>> present;

    BootSettings(Board board, Wiring wiring) {
        this.wiring = wiring;
        config = Stream.of("/boot/firmware/config.txt", "/boot/config.txt")
                .map(board::resolve)
                .filter(Files::exists)
                .findFirst()
                .orElse(board.resolve("/boot/firmware/config.txt"));
        present = lines(config, 0).stream().map(BootSettings::parts).toList();
    }

    static String softwarePwm(int pin) {
        return "dtoverlay=pwm-gpio,gpio=" + pin;
    }

    List<Finding> check() {
        List<String> wanted = wanted();
        List<String> missing = wanted.stream()
                .filter(line -> present.stream().noneMatch(parts -> parts.containsAll(parts(line))))
                .toList();
        List<Finding> findings = new ArrayList<>();
        findings.add(
                missing.isEmpty()
                        ? Finding.ok("overlays", wanted.size() + " found in " + config)
                        : Finding.fail(
                                "overlays",
                                missing.size() + " missing from " + config,
                                "add these lines and reboot:\n        " + String.join("\n        ", missing)));
        boolean hardwarePwm = wiring.motors() instanceof Wiring.HardwarePwm;
        if (hardwarePwm && isOn("audio")) {
            findings.add(Finding.warn("overlays", "analogue audio is on, and may take the PWM", add("audio=off")));
        }
        if (wiring.motors() instanceof Wiring.TwoPin pins
                && pins.pins().stream().anyMatch(SPI_PINS::contains)
                && isOn("spi")) {
            findings.add(Finding.fail("overlays", "SPI is on, and takes a motor's pin", add("spi=off")));
        }
        if ((hardwarePwm || wiring.enablePin().isPresent())
                && present.stream().noneMatch(parts -> parts.contains("dtparam=strict_gpiod"))) {
            findings.add(Finding.warn("overlays", "pins keep their level when the daemon dies", add("strict_gpiod")));
        }
        return findings;
    }

    /** I2C is left out: there are many ways to turn it on, and its device shows whether it is. */
    private List<String> wanted() {
        List<String> wanted = new ArrayList<>();
        if (wiring.motors() instanceof Wiring.HardwarePwm) {
            wanted.add(PWM_OVERLAY);
        } else if (wiring.motors() instanceof Wiring.TwoPin pins) {
            pins.pins().forEach(pin -> wanted.add(softwarePwm(pin)));
        }
        for (Wiring.Encoder encoder : wiring.encoders()) {
            wanted.add("dtoverlay=rotary-encoder,pin_a=" + encoder.pins().get(0) + ",pin_b="
                    + encoder.pins().get(1) + ",relative_axis=1,steps-per-period=4");
        }
        return wanted;
    }

    private String add(String parameter) {
        return "add dtparam=" + parameter + " to " + config + " and reboot";
    }

    /** The last word on a parameter wins. */
    private boolean isOn(String parameter) {
        String on = "dtparam=" + parameter + "=on";
        return present.stream()
                .filter(parts -> parts.contains(on) || parts.contains("dtparam=" + parameter + "=off"))
                .reduce((first, last) -> last)
                .filter(parts -> parts.contains(on))
                .isPresent();
    }

    private static Set<String> parts(String line) {
        return Set.copyOf(List.of(line.replaceAll("#.*|\\s", "").split(",", -1)));
    }

    private static List<String> lines(Path file, int depth) {
        if (!Files.isReadable(file) || depth > DEEPEST_INCLUDE) {
            return List.of();
        }
        return TextFile.read(file)
                .lines()
                .map(String::strip)
                .flatMap(line -> line.startsWith("include ")
                        ? lines(
                                file.resolveSibling(
                                        line.substring("include ".length()).strip()),
                                depth + 1)
                                .stream()
                        : Stream.of(line))
                .toList();
    }
}
