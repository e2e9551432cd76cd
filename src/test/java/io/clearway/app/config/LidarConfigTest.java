package io.clearway.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.adapter.lidar.LidarModel;
import io.clearway.adapter.lidar.SerialLidar;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.scan.LidarSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LidarConfigTest {
    @TempDir
    Path folder;

    private RobotConfig read(String lidar) throws IOException {
        return RobotConfig.read(
                Files.writeString(folder.resolve("robot.yaml"), """
                        format: 1
                        robots:
                          - id: rover
                            footprint: [[-0.1, -0.1], [0.1, -0.1], [0.1, 0.1], [-0.1, 0.1]]
                            limits: {speed: 0.3, accel: 0.5, turn_rate: 1.5}
                        lidar:\s""" + "{" + lidar + "}"), Optional.empty());
    }

    @Test
    void aModelBringsItsMakersFigures() throws IOException {
        RobotConfig config = read("driver: ld19, device: /dev/ttyUSB0, mount: [0.03, 0, 1.5708]");
        assertThat(config.simulated().get().lidar())
                .contains(new LidarSettings(new Pose(0.03, 0, 1.5708), 2 * Math.PI, 450, 0.02, 12, 10, 0.01));
        assertThat(config.lidar().flatMap(LidarConfig::port))
                .contains(new SerialLidar.Port(LidarModel.LD19, Path.of("/dev/ttyUSB0"), false));
    }

    @Test
    void scansOverMqttNeedNoPort() throws IOException {
        LidarConfig lidar = read("driver: mqtt, mount: [0, 0, 0], fov: 3, range: [0.2, 5], stamps: false")
                .lidar()
                .orElseThrow();
        assertThat(lidar.port()).isEmpty();
        assertThat(lidar.usesStamps()).isFalse();
        assertThat(lidar.settings().fov()).isEqualTo(3);
        assertThat(lidar.settings().maxRange()).isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            driver: rplidar, device: /dev/x, mount: [0, 0, 0]  | rplidar-a1
            driver: ld19, mount: [0, 0, 0]                     | 'device' is missing
            driver: ld19, device: /dev/x                       | 'mount' is missing
            driver: ld19, device: ttyUSB0, mount: [0, 0, 0]    | whole path
            driver: ld19, device: /dev/x, mount: [0, 0, 90]    | radians
            driver: ld19, device: /dev/x, mount: [30, 0, 0]    | metres
            driver: mqtt, device: /dev/x, mount: [0, 0, 0]     | does not go with driver: mqtt
            driver: mqtt, mount: [0, 0, 0], range: [5, 1]      | min < max
            driver: mqtt, mount: [0, 0, 0], fov: 270           | out of range
            """)
    void aSlipIsNamedWithItsLine(String lidar, String remedy) {
        assertThatThrownBy(() -> read(lidar))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("robot.yaml:6")
                .hasMessageContaining(remedy);
    }
}
