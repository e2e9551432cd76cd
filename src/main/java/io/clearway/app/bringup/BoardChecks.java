package io.clearway.app.bringup;

import io.clearway.adapter.base.DriveModel;
import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.Driver;
import io.clearway.adapter.pi.Pca9685;
import io.clearway.adapter.pi.Wiring;
import io.clearway.core.input.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks that a Pi is set up for a wiring. It only looks, so the daemon may be running. */
public final class BoardChecks {
    /**
     * The kernel's driver wakes a thread for each edge, and loses the count if the next edge comes before that thread has
     * read the pins. These rates allow it 100 and 50 microseconds: an estimate, not a measurement.
     */
    private static final double SAFE_EDGE_RATE = 10_000;

    private static final double MOST_EDGE_RATE = 20_000;

    private final Board board;
    private final Wiring wiring;
    private final DriveModel model;

    public BoardChecks(Board board, Wiring wiring, DriveModel model) {
        this.board = board;
        this.wiring = wiring;
        this.model = model;
    }

    public List<Finding> run() {
        Optional<String> name = board.model();
        if (name.isEmpty()) {
            return List.of(Finding.fail(
                    "board",
                    "this is not a Raspberry Pi",
                    "run this on the robot, or add --virtual to check the rest"));
        }
        List<Finding> findings = new ArrayList<>(List.of(Finding.ok("board", name.get())));
        findings.addAll(new BootSettings(board, wiring).check());
        findings.add(access("gpio access", board.resolve("/dev/gpiochip0"), true, "gpio"));
        if (wiring.motors() instanceof Wiring.HardwarePwm pwm) {
            findings.addAll(pwmChip(board.pwmChip(pwm), "the header", BootSettings.PWM_OVERLAY));
            findings.add(pinTool(pwm.driver()));
        } else if (wiring.motors() instanceof Wiring.TwoPin pins) {
            for (int pin : pins.pins()) {
                findings.addAll(pwmChip(board.softwarePwmChip(pin), "GPIO " + pin, BootSettings.softwarePwm(pin)));
            }
        } else if (wiring.motors() instanceof Wiring.Hat hat) {
            findings.addAll(hat(hat));
        }
        for (Wiring.Encoder encoder : wiring.encoders()) {
            findings.add(access("encoder", board.resolve(encoder.device().toString()), false, "input"));
        }
        if (model.hasEncoders()) {
            findings.add(encoderRate(model.ticksPerMetre() * model.topSpeed()));
        }
        return findings;
    }

    private List<Finding> pwmChip(Optional<Integer> chip, String where, String overlay) {
        return chip.map(board::pwmFolder)
                .map(folder -> List.of(
                        Finding.ok("pwm chip", String.valueOf(folder.getFileName())),
                        access("pwm access", folder.resolve("export"), true, "gpio")))
                .orElse(List.of(Finding.fail(
                        "pwm chip",
                        "none reaches " + where,
                        "add " + overlay + " to config.txt and reboot; if it is there already, upgrade the kernel")));
    }

    private Finding pinTool(Driver driver) {
        return Stream.of("pinctrl", "raspi-gpio")
                        .anyMatch(tool -> board.tool(tool).isPresent())
                ? Finding.ok("stop hook", "can pull the pins low after a crash")
                : new Finding(
                        driver == Driver.DRV8833 ? Finding.Level.FAIL : Finding.Level.WARN,
                        "stop hook",
                        "pinctrl is missing, so after a crash only the PWM is turned off",
                        "sudo apt install raspi-utils");
    }

    private List<Finding> hat(Wiring.Hat hat) {
        Finding hook = board.tool("i2cset").isPresent()
                ? Finding.ok("stop hook", "can turn the HAT off after a crash")
                : Finding.fail(
                        "stop hook",
                        "i2cset is missing, so after a crash the motors keep running",
                        "sudo apt install i2c-tools");
        if (!Files.exists(board.resolve(hat.device()))) {
            return List.of(
                    Finding.fail("i2c access", hat.device() + " does not exist", "sudo raspi-config nonint do_i2c 0"),
                    hook);
        }
        Finding access = access("i2c access", board.resolve(hat.device()), true, "i2c");
        if (access.level() != Finding.Level.OK) {
            return List.of(access, hook);
        }
        String place = Text.format("at 0x%02x", hat.address());
        return List.of(
                access,
                Pca9685.answers(board, hat)
                        ? Finding.ok("motor hat", "answers " + place)
                        : Finding.fail(
                                "motor hat",
                                "nothing answers " + place,
                                "seat the HAT, and set motors.address to what 'i2cdetect -y " + hat.bus() + "' shows"),
                hook);
    }

    private static Finding encoderRate(double edgesPerSecond) {
        String seen = Text.format("%.0f edges a second from each wheel at top speed", edgesPerSecond);
        return edgesPerSecond <= SAFE_EDGE_RATE
                ? Finding.ok("encoder rate", seen)
                : new Finding(
                        edgesPerSecond <= MOST_EDGE_RATE ? Finding.Level.WARN : Finding.Level.FAIL,
                        "encoder rate",
                        seen + Text.format("; past about %.0f the kernel may lose counts", SAFE_EDGE_RATE),
                        "fit encoders with fewer lines, or let an Arduino count them (motors.driver: arduino-bridge)");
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
