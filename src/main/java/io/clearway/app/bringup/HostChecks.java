package io.clearway.app.bringup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.adapter.pi.Board;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Checks the settings of the robot's computer that break a robot whatever its base: its Wi-Fi and its clock. */
public final class HostChecks {
    /** A clock that shows a time before this program was written has not been set. */
    private static final Instant WRITTEN = Instant.parse("2025-01-01T00:00:00Z");

    private static final long TOOL_SECONDS = 10;

    private final Board board;

    public HostChecks(Board board) {
        this.board = board;
    }

    /** One finding for each wireless interface. */
    public List<Finding> wifi() {
        try (Stream<Path> interfaces = Files.list(board.resolve("/sys/class/net"))) {
            return interfaces
                    .filter(folder -> Files.exists(folder.resolve("wireless")))
                    .sorted()
                    .map(folder -> powerSaving(String.valueOf(folder.getFileName())))
                    .toList();
        } catch (IOException e) {
            return List.of();
        }
    }

    private Finding powerSaving(String name) {
        Optional<String> answer = ask("iw", "dev", name, "get", "power_save");
        if (answer.isEmpty()) {
            return Finding.warn("wifi", "cannot tell whether " + name + " saves power", "sudo apt install iw");
        }
        return answer.get().endsWith("off")
                ? Finding.ok("wifi", name + " does not save power")
                : Finding.warn(
                        "wifi",
                        name + " saves power, which can hold back poses and stops for tenths of a second",
                        "sudo nmcli connection modify NAME wifi.powersave disable, with the NAME that "
                                + "'nmcli connection' shows; then reboot");
    }

    /**
     * Checks that the clock has been set.
     *
     * @param tls whether the broker's certificate is checked against it
     */
    public Finding clock(Instant now, boolean tls) {
        String time = now.truncatedTo(ChronoUnit.SECONDS).toString();
        Optional<String> synchronised = ask("timedatectl", "show", "--property=NTPSynchronized", "--value");
        boolean ownClock = Files.exists(board.resolve("/sys/class/rtc/rtc0"));
        if (now.isAfter(WRITTEN) && (ownClock || !synchronised.equals(Optional.of("no")))) {
            return Finding.ok(
                    "clock", synchronised.equals(Optional.of("yes")) ? "set from the network" : "shows " + time);
        }
        return new Finding(
                tls ? Finding.Level.FAIL : Finding.Level.WARN,
                "clock",
                "not set since boot, and shows " + time + "; "
                        + (tls ? "the broker's certificate" : "poses with time stamps") + " may be refused",
                "give the robot a time server (sudo timedatectl set-ntp true; without internet, name one as NTP= in "
                        + "/etc/systemd/timesyncd.conf), or fit a real-time clock");
    }

    /** What a system tool prints, if it is installed and succeeds. */
    private Optional<String> ask(String tool, String... arguments) {
        Optional<Path> program = board.tool(tool);
        if (program.isEmpty()) {
            return Optional.empty();
        }
        try {
            Process process = new ProcessBuilder(
                            Stream.concat(Stream.of(program.get().toString()), Stream.of(arguments))
                                    .toList())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try {
                return process.waitFor(TOOL_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0
                        ? Optional.of(new String(process.getInputStream().readAllBytes(), UTF_8).strip())
                        : Optional.empty();
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }
}
