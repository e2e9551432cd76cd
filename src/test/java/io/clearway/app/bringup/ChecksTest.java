package io.clearway.app.bringup;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.StandInPi;
import io.clearway.app.config.RobotConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChecksTest {
    @TempDir
    Path folder;

    private static List<Finding> check(Board board) {
        return new BoardChecks(
                        board,
                        RobotConfig.read(Path.of("firmware-config/robots/drv8833.yaml"), Optional.empty())
                                .requireHardware()
                                .wiring())
                .run();
    }

    @Test
    void aBoardSetUpFromTheShippedFragmentPassesAndItsChipIsFoundByDevice() throws Exception {
        assertThat(check(StandInPi.board()))
                .allMatch(finding -> finding.level() == Finding.Level.OK)
                .anyMatch(finding -> finding.seen().equals("pwmchip2"));
    }

    @Test
    void aFreshCardGetsAFixForEachFailure() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("proc/device-tree")).resolve("model"), "Raspberry Pi 4 Model B");
        Files.writeString(
                Files.createDirectories(folder.resolve("boot/firmware")).resolve("config.txt"),
                "dtparam=audio=on\n#dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4\n");
        List<Finding> problems = check(new Board(folder)).stream()
                .filter(finding -> finding.level() != Finding.Level.OK)
                .toList();
        assertThat(problems)
                .extracting(Finding::subject)
                .contains("overlays", "pwm chip", "gpio access", "encoder", "stop hook");
        assertThat(problems.stream().map(Finding::fix).collect(Collectors.joining()))
                .contains("dtoverlay=pwm-2chan", "pin_a=16,pin_b=26", "dtparam=audio=off", "raspi-utils");
    }

    @ParameterizedTest
    @CsvSource({"60, 0.05, ''", "6, 0.05, pose rate pose age", "60, 0.6, pose age", "0, 0, poses"})
    void slowOrOldPosesFail(int count, double age, String failing) {
        assertThat(
                        SystemChecks.poses(
                                        Collections.nCopies(count, new PoseFeed.Fix(0, 0, 0, 0, age)), "", "topic", 0.5)
                                .stream()
                                .filter(finding -> finding.level() == Finding.Level.FAIL)
                                .map(Finding::subject)
                                .collect(Collectors.joining(" ")))
                .isEqualTo(failing);
    }
}
