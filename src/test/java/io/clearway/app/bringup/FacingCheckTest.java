package io.clearway.app.bringup;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FacingCheckTest {
    /** The config's lidar is off the axis, and turned a quarter to the left. The robot stands at (3, 2), facing along x. */
    private static final LidarSettings CONFIG =
            new LidarSettings(new Pose(0.05, 0.1, Math.PI / 2), 2 * Math.PI, 360, 0.05, 8, 10, 0);

    private static final World ROOM = Fixtures.room(Fixtures.box(2.7, 1.7, 0.05, 0.05, 0));

    private World world = ROOM;

    private Optional<Scan> scan(double yaw, int turning) {
        Scan scan = new Scan();
        for (int degree = 0; degree < 360; degree++) {
            double bearing = yaw + turning * Math.toRadians(degree);
            scan.add(Math.toRadians(degree), world.cast(3.05, 2.1, Math.cos(bearing), Math.sin(bearing), 8), 0);
        }
        return Optional.of(scan);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1.5708  |  1 | OK   | as in lidar.mount
            0       |  1 | FAIL | set lidar.mount: [0.050, 0.100, 0.0000]
            -1.5708 |  1 | FAIL | set lidar.mount: [0.050, 0.100, -1.5708]
            0.8     |  1 | FAIL | turned 4
            1.5708  | -1 | FAIL | reverse lidar.upside_down (over MQTT, the order of the ranges), and set lidar.mount: [0.050, 0.100, 1.5708]
            """)
    void aBookShowsHowTheLidarIsMounted(double yaw, int turning, Finding.Level level, String text) {
        Finding finding = new FacingCheck(() -> scan(yaw, turning), CONFIG)
                .run(request -> world = ROOM.with(List.of(
                        request.contains("ahead")
                                ? Fixtures.box(3.45, 2, 0.02, 0.15, 0)
                                : Fixtures.box(3, 2.45, 0.15, 0.02, 0))));
        assertThat(finding.level()).isEqualTo(level);
        assertThat(finding.text()).contains(text);
    }

    @Test
    void whatWasThereBeforeIsNoBook() {
        assertThat(new FacingCheck(() -> scan(0, 1), CONFIG).run(request -> {}).text())
                .contains("FAIL", "nothing new");
    }
}
