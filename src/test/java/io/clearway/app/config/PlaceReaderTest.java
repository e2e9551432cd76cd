package io.clearway.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.Building;
import io.clearway.navigate.locate.Fix;
import io.clearway.navigate.locate.Locator;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.mapping.Mapper;
import io.clearway.robot.setup.RobotSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlaceReaderTest {
    private static final String CONFIG = """
            format: 1
            world: {}
            robots:
              - {id: r, footprint: [{circle: {center: [0, 0], radius: 0.1}}], limits: {speed: 1, accel: 1, turn_rate: 2}, start: [2, 3, 0]}
            lidar: {driver: mqtt, mount: [0, 0, 0]}
            pose: {source: lidar}
            """;

    @TempDir
    Path folder;

    private RobotConfig read(String text) throws IOException {
        return RobotConfig.read(Files.writeString(folder.resolve("robot.yaml"), text), Optional.empty());
    }

    @Test
    void aRealRobotLocatesOnItsSavedMapWithoutTheBiasOfSolidCells() throws IOException {
        assertThat(read(CONFIG).simulated().get().makesMap()).isTrue();
        Random random = new Random(1);
        Building flat = Building.flat();
        List<Pose> tour = Building.tour(1, 1.5, 3, 3.1, 5, 3.1);
        Mapper mapper = new Mapper(tour.get(0), Odometry.WHEELS);
        for (int i = 0; i < tour.size(); i++) {
            mapper.step(Building.rolled(tour, i), flat.look(tour.get(i), random));
        }
        RosMapWriter.write(folder.resolve("home.yaml"), mapper.survey().draw(0.05));
        RobotConfig config = read(CONFIG.replace("{}", "{map: home.yaml}"));
        RobotSetup setup = config.simulated().get();
        assertThat(setup.makesMap()).isFalse();
        Pose inCorner = new Pose(0.4, 0.4, 1);
        Fix fix = new Locator(config.surfaces().apply(setup.world()), Odometry.WHEELS, List.of(inCorner))
                .step(Pose.ORIGIN, flat.look(inCorner, random));
        assertThat(((Fix.Known) fix).pose().distanceTo(inCorner)).isLessThan(0.015);
    }

    @Test
    void theLidarAsASourceNeedsALidarAndNoTrackersKeys() {
        assertThatThrownBy(() -> read(CONFIG.replaceFirst("lidar: .*\n", "")))
                .hasMessageContaining("needs a 'lidar' section");
        assertThatThrownBy(() -> read(CONFIG.replace("source: lidar", "source: lidar, tag: [0, 0, 0]")))
                .hasMessageContaining("does not go with source: lidar");
        assertThatThrownBy(() -> read(CONFIG.replace("start:", "pose: {source: lidar}, start:")))
                .hasMessageContaining("move it to the top level");
    }
}
