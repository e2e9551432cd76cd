package io.clearway.adapter.lidar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.adapter.serial.PseudoTerminal;
import io.clearway.adapter.serial.SerialLine;
import io.clearway.adapter.serial.SerialLink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SerialLidarTest {
    private static final String HEALTHY = "a55a0300000006000000";

    private final AtomicInteger scans = new AtomicInteger();
    private final List<String> troubles = new CopyOnWriteArrayList<>();
    private volatile double now;

    private SerialLidar lidar(LidarModel model, Path device) {
        return new SerialLidar(
                new SerialLidar.Port(model, device, false), () -> now, scan -> scans.incrementAndGet(), troubles::add);
    }

    /** Plays a lidar's part until it has heard these commands, and returns all that it heard. */
    private static String answer(PseudoTerminal wire, String commands, String health) {
        String heard = "";
        while (heard.length() < commands.length()) {
            String more = HexFormat.of().formatHex(wire.read());
            heard += more;
            if (more.endsWith("a552")) {
                wire.write(HexFormat.of().parseHex(health));
            }
            LockSupport.parkNanos(1_000_000);
        }
        return heard;
    }

    private void streamUntilScans(PseudoTerminal wire, LidarModel model) {
        MadeStream stream = new MadeStream(model);
        for (int wanted = scans.get() + 2; scans.get() < wanted; ) {
            wire.write(stream.seconds(0.02));
            LockSupport.parkNanos(4_000_000);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "RPLIDAR_A1, a525a552a520, a525",
        "RPLIDAR_A2M12, a525a552a5f0029402c1a520, a525a5f002000057",
        "RPLIDAR_C1, a525a552a520, a525",
        "YDLIDAR_X4, a565a560, a565",
        "YDLIDAR_X2, '', ''"
    })
    void eachModelIsStartedAndStoppedByItsMakersCommands(LidarModel model, String start, String stop) {
        try (PseudoTerminal wire = new PseudoTerminal()) {
            CompletableFuture<String> goodbye;
            try (SerialLink link = lidar(model, wire.path()).start()) {
                assertThat(answer(wire, start, HEALTHY)).isEqualTo(start);
                streamUntilScans(wire, model);
                goodbye = CompletableFuture.supplyAsync(() -> answer(wire, stop, HEALTHY));
            }
            assertThat(goodbye.join()).isEqualTo(stop);
        }
    }

    @Test
    void scansComeAgainAfterThePlugWasPulled(@TempDir Path folder) throws IOException {
        Path name = folder.resolve("lidar");
        try (SerialLink link = lidar(LidarModel.RPLIDAR_A1, name).start();
                PseudoTerminal second = new PseudoTerminal()) {
            try (PseudoTerminal first = new PseudoTerminal()) {
                Files.createSymbolicLink(name, first.path());
                answer(first, "a525a552a520", HEALTHY);
                streamUntilScans(first, LidarModel.RPLIDAR_A1);
            }
            while (troubles.stream().noneMatch(reason -> reason.endsWith("was unplugged"))) {
                LockSupport.parkNanos(1_000_000);
            }
            Files.delete(name);
            Files.createSymbolicLink(name, second.path());
            assertThat(answer(second, "a525a552a520", HEALTHY)).isEqualTo("a525a552a520");
            streamUntilScans(second, LidarModel.RPLIDAR_A1);
        }
    }

    @Test
    void anRplidarThatReportsAnErrorIsResetAndNamed() {
        try (PseudoTerminal wire = new PseudoTerminal()) {
            try (SerialLink link = lidar(LidarModel.RPLIDAR_A1, wire.path()).start()) {
                assertThat(answer(wire, "a525a552a540", "a55a0300000006020201")).startsWith("a525a552a540");
            }
            assertThat(troubles).first().asString().contains("error 258");
        }
    }

    @Test
    void silenceAndTheWrongModelAreToldApart() throws IOException {
        try (PseudoTerminal wire = new PseudoTerminal();
                SerialLine line = new SerialLidar.Port(LidarModel.LD19, wire.path(), false).open()) {
            SerialLidar lidar = lidar(LidarModel.LD19, wire.path());
            lidar.opened(line);
            now = 6;
            assertThatThrownBy(() -> lidar.serve(line)).hasMessageContaining("is silent");
            lidar.opened(line);
            while (lidar.counts().skippedBytes() < SerialLidar.CHUNK) {
                wire.write(new MadeStream(LidarModel.YDLIDAR_X2).seconds(0.2));
                lidar.serve(line);
            }
            now = 12;
            assertThatThrownBy(() -> lidar.serve(line)).hasMessageContaining("check lidar.driver");
        }
    }
}
