package io.clearway.app.bringup;

import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.Driver;
import io.clearway.adapter.pi.Wiring;
import io.clearway.app.config.TextFile;
import io.clearway.core.input.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks that a Pi is set up for a wiring. It only looks, so the daemon may be running. */
public final class BoardChecks {
    private static final String PWM_OVERLAY = "dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4";

    /**
     * The kernel's driver wakes a thread for each edge, and loses the count if the next edge comes before that thread has
     * read the pins. These rates allow it 100 and 50 microseconds: an estimate, not a measurement.
     */
    private static final double SAFE_EDGE_RATE = 10_000;

    private static final double MOST_EDGE_RATE = 20_000;

    private final Board board;
    private final Wiring wiring;

    public BoardChecks(Board board, Wiring wiring) {
        this.board = board;
        this.wiring = wiring;
    }

    public List<Finding> run() {
        Optional<String> model = board.model();
        if (model.isEmpty()) {
            return List.of(Finding.fail(
                    "board",
                    "this is not a Raspberry Pi",
                    "run this on the robot, or add --virtual to check the rest"));
        }
        List<Finding> findings = new ArrayList<>(List.of(Finding.ok("board", model.get())));
        findings.addAll(overlays());
        Optional<Path> chip =
                board.pwmChip(wiring).map(number -> board.pwmClass().resolve("pwmchip" + number));
        findings.add(chip.map(path -> Finding.ok("pwm chip", String.valueOf(path.getFileName())))
                .orElse(Finding.fail(
                        "pwm chip", "none reaches the header", "add " + PWM_OVERLAY + " to config.txt and reboot")));
        chip.ifPresent(path -> findings.add(access("pwm access", path.resolve("export"), true, "gpio")));
        findings.add(access("gpio access", board.resolve("/dev/gpiochip0"), true, "gpio"));
        wiring.encoders()
                .ifPresent(encoders -> Stream.of(encoders.left(), encoders.right())
                        .forEach(encoder -> findings.add(
                                access("encoder", board.resolve(encoder.device().toString()), false, "input"))));
        wiring.encoders()
                .ifPresent(encoders -> findings.add(encoderRate(encoders.ticksPerMetre() * wiring.topSpeed())));
        findings.add(
                Stream.of("pinctrl", "raspi-gpio")
                                .anyMatch(tool -> board.tool(tool).isPresent())
                        ? Finding.ok("stop hook", "can pull the pins low after a crash")
                        : new Finding(
                                wiring.driver() == Driver.DRV8833 ? Finding.Level.FAIL : Finding.Level.WARN,
                                "stop hook",
                                "pinctrl is missing, so after a crash only the PWM is turned off",
                                "sudo apt install raspi-utils"));
        return findings;
    }

    static Finding encoderRate(double edgesPerSecond) {
        String seen = Text.format("%.0f edges a second from each wheel at top speed", edgesPerSecond);
        return edgesPerSecond <= SAFE_EDGE_RATE
                ? Finding.ok("encoder rate", seen)
                : new Finding(
                        edgesPerSecond <= MOST_EDGE_RATE ? Finding.Level.WARN : Finding.Level.FAIL,
                        "encoder rate",
                        seen + Text.format("; past about %.0f the kernel may lose counts", SAFE_EDGE_RATE),
                        "fit encoders with fewer lines, or let a microcontroller count them");
    }

    private List<Finding> overlays() {
        Path config = Stream.of("/boot/firmware/config.txt", "/boot/config.txt")
                .map(board::resolve)
                .filter(Files::exists)
                .findFirst()
                .orElse(board.resolve("/boot/firmware/config.txt"));
        List<Set<String>> present =
                lines(config, 0).stream().map(BoardChecks::parts).toList();
        List<String> wanted = new ArrayList<>(List.of(PWM_OVERLAY));
        wiring.encoders()
                .ifPresent(encoders -> Stream.of(encoders.left(), encoders.right())
                        .forEach(encoder -> wanted.add("dtoverlay=rotary-encoder,pin_a="
                                + encoder.pins().get(0) + ",pin_b="
                                + encoder.pins().get(1) + ",relative_axis=1,steps-per-period=4")));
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
        // The last word on audio wins, and analogue audio uses the same PWM block.
        if (present.stream()
                .filter(parts -> parts.contains("dtparam=audio=on") || parts.contains("dtparam=audio=off"))
                .reduce((first, last) -> last)
                .filter(parts -> parts.contains("dtparam=audio=on"))
                .isPresent()) {
            findings.add(Finding.warn(
                    "overlays",
                    "analogue audio is on, and may take the PWM",
                    "add dtparam=audio=off to " + config + " and reboot"));
        }
        if (present.stream().noneMatch(parts -> parts.contains("dtparam=strict_gpiod"))) {
            findings.add(Finding.warn(
                    "overlays",
                    "pins keep their level when the daemon dies",
                    "add dtparam=strict_gpiod to " + config + " and reboot"));
        }
        return findings;
    }

    private static Set<String> parts(String line) {
        return Set.copyOf(List.of(line.replaceAll("#.*|\\s", "").split(",", -1)));
    }

    private static List<String> lines(Path file, int depth) {
        if (!Files.isReadable(file) || depth > 4) {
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

    private static Finding access(String subject, Path device, boolean write, String group) {
        if (!Files.exists(device)) {
            return Finding.fail(subject, device + " does not exist", "check the overlays in config.txt, and reboot");
        }
        return (write ? Files.isWritable(device) : Files.isReadable(device))
                ? Finding.ok(subject, device.toString())
                : Finding.fail(
                        subject,
                        "this user may not use " + device,
                        "run this as the service does (sudo -u clearway clearway doctor), or: sudo adduser $USER "
                                + group);
    }
}
