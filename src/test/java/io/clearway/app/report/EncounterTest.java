package io.clearway.app.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Simulation;
import io.clearway.app.config.ScenarioFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EncounterTest {
    @TempDir
    Path folder;

    /** A robot 0.2 m wide drives along y = 2. It has no lidar, so it ignores the walker, whose radius is 0.2 m. */
    private Recording runWithWalker(String path) throws IOException {
        Path file = Files.writeString(folder.resolve("walker.yaml"), """
                format: 1
                time_limit: 15
                world:
                  bounds: [[0, 0], [6, 4]]
                  obstacles: [{circle: {center: [0, 0], radius: 0.2}, path: %s}]
                robots:
                  - id: rover
                    footprint: [[0.1, 0.1], [-0.1, 0.1], [-0.1, -0.1], [0.1, -0.1]]
                    limits: {speed: 0.5, accel: 1, turn_rate: 1.5}
                    start: [1, 2, 0]
                    goal: [5, 2]
                """.formatted(path));
        try (Simulation simulation = new Simulation(ScenarioFile.read(file), 1, (time, event) -> {})) {
            return simulation.run(progress -> {});
        }
    }

    private static double offTheLine(Encounter encounter) {
        return Math.abs(encounter.mover().get(0).y(0) - 2);
    }

    @Test
    void someoneWhoCrossesBehindTheRobotIsShownBesideItsTrail() throws IOException {
        Recording run = runWithWalker("[[0, 2, 3.5], [4, 2, 3.5], [6, 2, 0.5]]");
        assertThat(run.verdicts()).allMatch(Recording.Verdict::arrived);
        assertThat(offTheLine(Encounter.allIn(run).get(0))).isBetween(0.3, 0.55);
    }

    @Test
    void aRealContactIsShownAsOne() throws IOException {
        Recording run = runWithWalker("[[0, 3, 2], [5, 3, 2], [7, 3, 0.5]]");
        assertThat(run.verdicts().get(0).outcome()).isEqualTo("contact");
        assertThat(offTheLine(Encounter.allIn(run).get(0))).isLessThan(0.3);
    }

    @Test
    void someoneWhoNeverLeavesTheTrailIsStillShownAndTheRobotBearsTheSameTime() throws IOException {
        Recording run = runWithWalker("[[0, 4, 2], [1, 4, 2]]");
        ByteArrayOutputStream svg = new ByteArrayOutputStream();
        RunPlot.of(run).writeSvg(svg);
        assertThat(svg.toString(StandardCharsets.UTF_8).lines().filter(line -> line.matches(".*>(0.9|1.0) s<.*")))
                .hasSize(2);
    }
}
