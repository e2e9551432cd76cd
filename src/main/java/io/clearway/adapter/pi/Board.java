package io.clearway.adapter.pi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files through which Linux shows a Pi. The property {@code clearway.root} puts a stand-in tree in their place. */
public record Board(Path root) {
    /** The PWM block that reaches the header: on a Pi 5, a Pi 4, and the boards before it. */
    private static final List<String> PWM_DEVICES = List.of("1f00098000.pwm", "fe20c000.pwm", "3f20c000.pwm");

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
    public Optional<Integer> pwmChip(Wiring wiring) {
        return wiring.pwmChip()
                .or(() -> IntStream.range(0, 32)
                        .boxed()
                        .filter(this::reachesHeader)
                        .findFirst())
                .filter(chip -> Files.isDirectory(pwmClass().resolve("pwmchip" + chip)));
    }

    private boolean reachesHeader(int chip) {
        try {
            return PWM_DEVICES.contains(String.valueOf(pwmClass()
                    .resolve("pwmchip" + chip)
                    .resolve("device")
                    .toRealPath()
                    .getFileName()));
        } catch (IOException e) {
            return false;
        }
    }
}
