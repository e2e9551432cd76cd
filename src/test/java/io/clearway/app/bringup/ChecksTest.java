package io.clearway.app.bringup;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.StandInPi;
import io.clearway.app.calibrate.PoseSource;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.geometry.Pose;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChecksTest {
    private static final Path PROFILE = Path.of("firmware-config/robots/drv8833.yaml");

    @TempDir
    Path folder;

    private static List<Finding> check(Board board, Path config) {
        return BaseChecks.run(board, RobotConfig.read(config, Optional.empty()).requireHardware());
    }

    @Test
    void aBoardSetUpFromTheShippedFragmentPassesAndItsChipIsFoundByDevice() throws Exception {
        assertThat(check(StandInPi.board(), PROFILE))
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
        List<Finding> problems = check(new Board(folder), PROFILE).stream()
                .filter(finding -> finding.level() != Finding.Level.OK)
                .toList();
        assertThat(problems)
                .extracting(Finding::subject)
                .contains("overlays", "pwm chip", "gpio access", "encoder", "stop hook");
        assertThat(problems.stream().map(Finding::fix).collect(Collectors.joining()))
                .contains("dtoverlay=pwm-2chan", "pin_a=16,pin_b=26", "dtparam=audio=off", "raspi-utils");
    }

    @ParameterizedTest
    @CsvSource({
        "two-pin, 'dtoverlay=pwm-gpio,gpio=10', dtparam=spi=off",
        "pca9685, do_i2c, i2c-tools",
        "arduino-bridge, cable, motors.device"
    })
    void eachBaseGetsItsOwnFixesOnAFreshCard(String profile, String fix, String otherFix) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("proc/device-tree")).resolve("model"), "Raspberry Pi 4 Model B");
        Files.writeString(Files.createDirectories(folder.resolve("boot")).resolve("config.txt"), "dtparam=spi=on\n");
        Path config = Files.writeString(
                folder.resolve("robot.yaml"),
                Files.readString(PROFILE.resolveSibling(profile + ".yaml")).replace("/dev/ttyACM0", folder + "/none"));
        assertThat(check(new Board(folder), config).stream().map(Finding::fix).collect(Collectors.joining()))
                .contains(fix, otherFix)
                .doesNotContain("pwm-2chan");
    }

    private void tool(String path, String arguments, String answer) throws IOException {
        Path file = folder.resolve(path);
        Files.createDirectories(file.getParent());
        Files.writeString(file, "#!/bin/sh\n[ \"$*\" = '" + arguments + "' ] && echo '" + answer + "'\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"on, WARN, nmcli", "off, OK, ''"})
    void wifiThatSavesPowerIsFound(String setting, Finding.Level level, String fix) throws IOException {
        Files.createDirectories(folder.resolve("sys/class/net/wlan0/wireless"));
        Files.createDirectories(folder.resolve("sys/class/net/eth0"));
        HostChecks checks = new HostChecks(new Board(folder));
        assertThat(checks.wifi()).extracting(Finding::fix).containsExactly("sudo apt install iw");
        tool("usr/sbin/iw", "dev wlan0 get power_save", "Power save: " + setting);
        assertThat(checks.wifi())
                .singleElement()
                .matches(found -> found.level() == level && found.fix().contains(fix));
    }

    @ParameterizedTest
    @CsvSource({
        "2026, yes, false, true, OK",
        "2026, no, true, true, OK",
        "2026, no, false, true, FAIL",
        "2026, no, false, false, WARN",
        "1970, no, true, true, FAIL"
    })
    void aClockThatIsNotSetFailsWithTls(
            int year, String synchronised, boolean ownClock, boolean tls, Finding.Level level) throws IOException {
        tool("usr/bin/timedatectl", "show --property=NTPSynchronized --value", synchronised);
        if (ownClock) {
            Files.createDirectories(folder.resolve("sys/class/rtc/rtc0"));
        }
        assertThat(new HostChecks(new Board(folder))
                        .clock(Instant.parse(year + "-06-01T00:00:00Z"), tls)
                        .level())
                .isEqualTo(level);
    }

    @ParameterizedTest
    @CsvSource({"6000, OK", "25000, WARN", "60000, FAIL"})
    void anEncoderTooFineForTheKernelIsFound(int ticksPerMetre, Finding.Level level) throws Exception {
        Path config = Files.writeString(
                folder.resolve("robot.yaml"), Files.readString(PROFILE).replace("6000", "" + ticksPerMetre));
        assertThat(check(StandInPi.board(), config))
                .filteredOn(found -> found.subject().equals("encoder rate"))
                .extracting(Finding::level)
                .containsExactly(level);
    }

    @ParameterizedTest
    @CsvSource({"60, 0.05, ''", "6, 0.05, pose rate pose age", "60, 0.6, pose age", "0, 0, poses"})
    void slowOrOldPosesFail(int count, double age, String failing) {
        assertThat(SystemChecks.poses(
                                Collections.nCopies(count, new PoseSource.Fix(Pose.ORIGIN, 0, age, true)),
                                "",
                                "topic",
                                0.5)
                        .stream()
                        .filter(finding -> finding.level() == Finding.Level.FAIL)
                        .map(Finding::subject)
                        .collect(Collectors.joining(" ")))
                .isEqualTo(failing);
    }
}
