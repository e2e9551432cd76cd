package io.clearway.adapter.pi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files through which Linux shows a Pi. The property {@code clearway.root} puts a stand-in tree in their place. */
public record Board(Path root) {
    /** The PWM block that reaches the header: on a Pi 5, a Pi 4, and the boards before it. */
    private static final List<String> PWM_DEVICES = List.of("1f00098000.pwm", "fe20c000.pwm", "3f20c000.pwm");

    private static final int MOST_CHIPS = 64;

    public static Board current() {
        return new Board(Path.of(System.getProperty("clearway.root", "/")));
    }

    public Path resolve(String absolute) {
        return root.resolve(absolute.replaceFirst("^/+", ""));
    }

    /** The board's name, if it is a Raspberry Pi. */
    public Optional<String> model() {
        try {
            return Optional.of(Files.readString(resolve("/proc/device-tree/model"))
                            .replace("\0", "")
                            .strip())
                    .filter(name -> name.startsWith("Raspberry Pi"));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** A program of the system's, if it is installed. */
    public Optional<Path> tool(String name) {
        return Stream.of("/usr/bin/", "/usr/sbin/", "/bin/", "/sbin/")
                .map(folder -> resolve(folder + name))
                .filter(Files::isExecutable)
                .findFirst();
    }

    public Path pwmClass() {
        return resolve("/sys/class/pwm");
    }

    /** Finds the chip by its device, as its number changes from one kernel to the next. */
    public Optional<Integer> pwmChip(Wiring.HardwarePwm wiring) {
        return wiring.pwmChip()
                .or(() -> chipOf(PWM_DEVICES::contains))
                .filter(chip -> Files.isDirectory(pwmFolder(chip)));
    }

    /** The chip that the pwm-gpio overlay makes for a pin. It names its device after the pin, in hexadecimal. */
    public Optional<Integer> softwarePwmChip(int pin) {
        return chipOf(device -> device.endsWith("pwm_gpio@" + Integer.toHexString(pin)));
    }

    public Path pwmFolder(int chip) {
        return pwmClass().resolve("pwmchip" + chip);
    }

    private Optional<Integer> chipOf(Predicate<String> device) {
        return IntStream.range(0, MOST_CHIPS)
                .boxed()
                .filter(chip -> deviceOf(chip).filter(device).isPresent())
                .findFirst();
    }

    private Optional<String> deviceOf(int chip) {
        try {
            return Optional.of(String.valueOf(
                    pwmFolder(chip).resolve("device").toRealPath().getFileName()));
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
