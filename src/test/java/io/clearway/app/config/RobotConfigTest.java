package io.clearway.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.adapter.base.DriveModel;
import io.clearway.adapter.pi.Driver;
import io.clearway.core.input.BadInput;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.robot.setup.RobotSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RobotConfigTest {
    @TempDir
    Path folder;

    private RobotConfig read(String driver, String good, String bad) throws IOException {
        String profile = Files.readString(Path.of("firmware-config/robots", driver + ".yaml"));
        assertThat(profile).contains(good);
        return RobotConfig.read(
                Files.writeString(folder.resolve("robot.yaml"), profile.replace(good, bad)), Optional.empty());
    }

    @Test
    void aSpeckOfTheMapUnderTheStartIsFreeAndOneBesideItIsNot() throws IOException {
        Files.writeString(
                folder.resolve("map.pgm"), "P2 5 3 255\n" + "254 ".repeat(5) + "254 254 0 254 0 " + "254 ".repeat(5));
        Files.writeString(
                folder.resolve("map.yaml"),
                "{image: map.pgm, resolution: 0.4, origin: [-1, -0.6, 0], free_thresh: 0.196}");
        RobotSetup setup = read("l298n", "bounds: [[-2, -2], [2, 2]]", "map: map.yaml")
                .requireHardware()
                .setup();
        assertThat(Fixtures.clearance(setup.world(), setup.spec().body(), State.atRest(0, 0, 0)))
                .isPositive();
        assertThat(Fixtures.clearance(setup.world(), setup.spec().body(), State.atRest(0.8, 0, 0)))
                .isZero();
    }

    @ParameterizedTest
    @EnumSource(Driver.class)
    void everyProfileReadsWithItsLimitsIntact(Driver driver) throws IOException {
        RobotConfig config = read(driver.word(), "# estop_pin", "estop_pin");
        assertThat(config.requireHardware().base().describe()).startsWith(driver.word());
        assertThat(config.requireHardware().setup().spec().limits()).isEqualTo(new Limits(0.25, 0.25, 0.5, 1.5, 4));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tb6612fng | [23, 24] | [23, 17] | motors.right.pins[1]: GPIO 17 is already used for the left motor",
                "tb6612fng | enable_pin: 22 | enable_pin: 13 | GPIO 13 is already used for the right motor's PWM",
                "tb6612fng | pwm_channel: 1 | pwm_channel: 0 | GPIO 12 is already used",
                "tb6612fng | [5, 6] | [29, 31] | not the pin's place on the header",
                "l298n | [17, 27] | [17] | expected 2 GPIO numbers",
                "drv8833 | enable_pin: 22 | # | needs its nSLEEP",
                "l298n | '  lag: 0.1' | '  fast_decay_deadband: 0.5' | only a drv8833",
                "l298n | '  lag: 0.1' | '  turn_duty: 0.9' | leaves no power to turn with",
                "two-pin | [7, 8] | [7, 9] | GPIO 9 is already used for the left motor",
                "pca9685 | [5, 6] | [2, 6] | GPIO 2 is already used for the I2C bus",
                "pca9685 | '# address: 0x61' | address: 60 | with 0x in front",
                "pca9685 | '# left: {channels: [2, 3' | left: {channels: [2, 11 | six different ones",
                "pca9685 | hat: adafruit | bus: 1 | or else the channels of the left motor",
                "arduino-bridge | '# baud: 57600' | enable_pin: 4 | unknown key",
                "arduino-bridge | site: home | estop_pin: 4 | uses no pins",
                "twist | '# command_topic: clearway' | command_topic: + | without +",
                "l298n | # username: rover | password: hunter2 | keep the password out",
                "l298n | tcp://127 | tcp://me:hunter2@127 | out of the broker's address",
                "l298n | '# estop_pin: 4' | estop_pin: | estop_pin: has no value",
                "l298n | :1883 | :0 | not a broker's address",
                "l298n | tcp:// | http:// | not a broker's address",
                "l298n | - id: rover | - model: unicycle3d | 3-D is for 'clearway sim'"
            })
    void aBadConfigSaysWhatToDoAndNeverShowsAPassword(String driver, String good, String bad, String message) {
        assertThatThrownBy(() -> read(driver, good, bad))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aCalibrationFromBeforeThereWereDirectionsServesBoth() throws IOException {
        CalibrationFile.write(folder.resolve("robot.yaml"), Map.of("deadband", 0.3, "top_speed", 0.5));
        DriveModel.Wheel left =
                read("drv8833", "", "").requireHardware().model().left();
        assertThat(List.of(left.forward(), left.backward())).containsOnly(new DriveModel.Response(0.3, 0.5));
    }

    @Test
    void eachDirectionTheTurnDutyAndThePoseDelayAreReadBack() throws IOException {
        DriveModel.Response weak = new DriveModel.Response(0.5, 0.4);
        CalibrationFile.write(
                folder.resolve("robot.yaml"), Map.of("right_backward", weak, "turn_duty", 0.25, "pose_delay", 0.12));
        RobotConfig config = read("l298n", "", "");
        assertThat(config.requireHardware().model().right().backward()).isEqualTo(weak);
        assertThat(config.requireHardware().setup().drive().topSpeed()).isCloseTo(0.2, within(1e-9));
        assertThat(config.poseDelay()).isEqualTo(0.12);
    }

    @Test
    void limitsBeyondTheMotorsAreBroughtDown() throws IOException {
        Limits limits = read("l298n", "speed: 0.25", "speed: 2")
                .requireHardware()
                .setup()
                .spec()
                .limits();
        assertThat(limits.speed() + limits.turnRate() * 0.15 / 2).isCloseTo(0.9 * 0.6, within(1e-9));
    }

    @Test
    void aCalibrationTakesThePlaceOfTheConfigsValuesAndKeepsTheOneBefore() throws IOException {
        CalibrationFile.write(folder.resolve("robot.yaml"), Map.of("track", 0.3));
        CalibrationFile.write(folder.resolve("robot.yaml"), Map.of("track", 0.2, "invert_right", true));
        RobotConfig.Hardware hardware = read("l298n", "", "").requireHardware();
        assertThat(hardware.setup().drive().track()).isEqualTo(0.2);
        assertThat(hardware.model().right().motorInverted()).isTrue();
        assertThat(folder.resolve("robot.calibration.yaml.old")).content().contains("track: 0.3");
    }
}
