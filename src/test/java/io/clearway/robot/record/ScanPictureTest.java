package io.clearway.robot.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.adapter.lidar.MadeStream;
import io.clearway.adapter.sim.Simulation;
import io.clearway.app.scanlog.ScanLog;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Json;
import io.clearway.core.model.State;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScanPictureTest {
    @Test
    void aClockwiseScanOfATurningRobotComesBackAsTheRoom() {
        // The robot turns at 2 rad/s, and faces along the room's x axis at the last beam.
        Scan scan = new Scan();
        for (int beam = 0; beam < 400; beam++) {
            double time = (beam - 399) / 4000.0;
            double angle = State.wrap(0.3 - beam * 2 * Math.PI / 400);
            scan.add(angle, beam == 7 ? Scan.NO_RETURN : MadeStream.wall(angle + 2 * time), time);
        }
        LidarSettings lidar = new LidarSettings(Pose.ORIGIN, 2 * Math.PI, 400, 0.1, 12, 10, 0);
        byte[] json = Json.bytes(new ScanPicture(scan, lidar, time -> new Pose(5, 6, 2 * time)).json(0));

        assertThat(ScanPicture.read(json, scan)).isEqualTo(new Pose(5, 6, 0));
        assertThat(IntStream.range(0, scan.size()).filter(beam -> scan.range(beam) > 0))
                .hasSizeBetween(380, 399)
                .allMatch(beam -> Math.abs(scan.range(beam) - MadeStream.wall(scan.angle(beam))) < 0.001);
    }

    @Test
    void theFilesOfARunAreALogWhoseOdometryPutsEveryReturnOnAWall(@TempDir Path folder) throws IOException {
        Flights.Shelf shelf = new Flights.Shelf();
        try (Simulation simulation = new Simulation(Flights.scenario("""
                        format: 1
                        world: {bounds: [[-1, -1], [3, 2]]}
                        robots:
                          - {id: a, footprint: [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]],
                             limits: {speed: 0.6, accel: 0.8, turn_rate: 1.5}, start: [0, 0, 0], goal: [1, 1, 2],
                             lidar: {mount: [0.05, 0.02, 1], fov: 6.2832, beams: 180, range: [0.1, 8], rate: 10, noise: 0}}
                        """), 1, (time, event) -> {});
                Recorder recorder = new Recorder(simulation.robot(0), simulation.clock(), shelf)) {
            simulation.run(recording -> recorder.step());
        }
        assertThatThrownBy(() -> ScanLog.open(folder).read(entry -> {})).hasMessageContaining("has no scans");
        assertThat(shelf.files).hasSizeGreaterThan(1);
        for (int i = 0; i < shelf.files.size(); i++) {
            Files.write(folder.resolve(1000 + i + ".mcap"), shelf.files.get(i).toByteArray());
        }
        List<ScanLog.Entry> entries = new ArrayList<>();
        ScanLog.open(folder).read(entries::add);

        assertThat(entries).hasSizeGreaterThan(10);
        Pose pose = Pose.ORIGIN;
        for (ScanLog.Entry entry : entries) {
            pose = pose.then(entry.step());
            assertThat(entry.returns().size()).isGreaterThan(80);
            for (int i = 0; i < entry.returns().size(); i++) {
                Pose at =
                        pose.then(new Pose(entry.returns().x(i), entry.returns().y(i), 0));
                assertThat(Math.min(2 - Math.abs(at.x() - 1), 1.5 - Math.abs(at.y() - 0.5)))
                        .isBetween(-0.03, 0.03);
            }
        }
        assertThat(pose.distanceTo(new Pose(1, 1, 0))).isLessThan(0.06);
    }
}
