package io.clearway.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.adapter.pi.Driver;
import io.clearway.core.input.BadInput;
import io.clearway.core.model.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

    @ParameterizedTest
    @EnumSource(Driver.class)
    void everyProfileReadsWithItsLimitsIntact(Driver driver) throws IOException {
        RobotConfig config = read(driver.word(), "# estop_pin", "estop_pin");
        assertThat(config.requireHardware().wiring().driver()).isEqualTo(driver);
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
        assertThat(hardware.wiring().right().inverted()).isTrue();
        assertThat(folder.resolve("robot.calibration.yaml.old")).content().contains("track: 0.3");
    }
}
