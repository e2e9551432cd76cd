package io.clearway.robot.sight;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.Track;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.config.Yaml;
import io.clearway.core.input.BadInput;
import io.clearway.robot.io.Code;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.mission.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeeingTest {
    private static final String ROVER = "footprint: [{box: {center: [0, 0], size: [0.3, 0.24]}}],"
            + " limits: {speed: 0.6, accel: 0.8, turn_rate: 1.5, turn_accel: 4}";
    private static final String ACROSS = "start: [1, 2, 0], goal: [5, 2]";

    private final List<Code> codes = new ArrayList<>();

    private static Scenario scenario(String obstacles, String... robots) {
        StringBuilder text = new StringBuilder(
                        "format: 1\ntime_limit: 60\nworld: {bounds: [[0, 0], [6, 4]], obstacles: [")
                .append(obstacles)
                .append("]}\nrobots:\n");
        for (int i = 0; i < robots.length; i++) {
            text.append("  - {id: r" + i + ", " + ROVER + ", " + robots[i] + "}\n");
        }
        return ScenarioFile.read(Yaml.parse(text.toString(), "test"), Path.of("test.yaml"));
    }

    private Track arrives(Scenario scenario) {
        try (Simulation simulation = new Simulation(
                scenario, 1, (time, event) -> codes.add(event.why().code()))) {
            Recording recording = simulation.run(progress -> {});
            assertThat(recording.verdicts()).allMatch(Recording.Verdict::arrived);
            return recording.tracks().get(0);
        }
    }

    private static double[] at(Track track, double time) {
        return track.state((int) (time / Recording.INTERVAL));
    }

    @Test
    void itFindsAWayRoundAWallThatComesIntoSightWithoutStopping() {
        Track track = arrives(scenario(
                "{box: {center: [3.5, 1.6], size: [0.1, 1.8]}, hidden: true}",
                ACROSS + ", lidar: {range: [0.05, 1.5]}"));
        assertThat(IntStream.range(0, track.size())
                        .mapToObj(track::state)
                        .filter(state -> state[X] > 1.5 && state[X] < 4.5)
                        .mapToDouble(state -> state[SPEED])
                        .min()
                        .orElseThrow())
                .isGreaterThan(0.1);
    }

    @Test
    void withoutALidarTheSameWallIsHit() {
        assertThat(Fixtures.run(scenario("{box: {center: [3.5, 1.6], size: [0.1, 1.8]}, hidden: true}", ACROSS))
                        .verdicts()
                        .get(0)
                        .outcome())
                .isEqualTo("contact");
    }

    @Test
    void itWaitsForAHiddenDoorToOpen() {
        Track track = arrives(
                scenario("{box: {center: [3, 2], size: [0.1, 4]}, hidden: true, vanishes: 4}", ACROSS + ", lidar: {}"));
        assertThat(track.size() * Recording.INTERVAL).isBetween(8.0, 15.0);
    }

    @Test
    void aStaleOrBlindLidarBrakesTheRobotUntilScansReturn() {
        for (String fault : List.of("dropouts", "blind")) {
            codes.clear();
            Track track = arrives(scenario("", ACROSS + ", lidar: {" + fault + ": [[2, 5]]}"));
            assertThat(at(track, 1.9)[SPEED]).isGreaterThan(0.5);
            assertThat(at(track, 3.4)).isEqualTo(at(track, 4.9));
            assertThat(codes)
                    .filteredOn(SightCode.class::isInstance)
                    .containsExactly(
                            fault.equals("blind") ? SightCode.BLIND_LIDAR : SightCode.STALE_SCANS,
                            SightCode.SCANS_BACK);
        }
    }

    @Test
    void itDoesNotSetOffBeforeTheFirstScan() {
        Track track = arrives(scenario("", ACROSS + ", lidar: {dropouts: [[0, 3]]}"));
        assertThat(at(track, 3)).isEqualTo(track.state(0));
    }

    @Test
    void withABlindRearItTurnsToLookAndDoesNotBackIntoACrate() {
        Track track = arrives(scenario(
                "{box: {center: [2.6, 2], size: [0.2, 0.6]}, hidden: true}",
                "start: [3, 2, 0], goal: [2.1, 2, 0], lidar: {fov: 3.14, beams: 225}"));
        assertThat(track.minClearance()).isGreaterThan(0.02);
    }

    @Test
    void itStepsAsideForSomeoneFromAheadOrBehindWhoWalksOn() {
        for (String path : List.of("[[0, 7, 2], [7, -1, 2]]", "[[1, -1, 2], [7, 7, 2]]")) {
            Track track = arrives(
                    scenario("{circle: {center: [0, 0], radius: 0.25}, path: " + path + "}", ACROSS + ", lidar: {}"));
            assertThat(track.minClearance()).isGreaterThan(0.03);
        }
    }

    @Test
    void theReportedClearanceCountsWhatIsSensed() {
        for (String thing : List.of(
                "{box: {center: [3, 2.7], size: [0.4, 0.4]}, hidden: true}",
                "{circle: {center: [0, 0], radius: 0.25}, path: [[0, 5.5, 3.1], [10, 0.5, 3.1]]}")) {
            try (Simulation simulation =
                    new Simulation(scenario(thing, ACROSS + ", lidar: {}"), 1, (time, event) -> {})) {
                DoubleSummaryStatistics reported = new DoubleSummaryStatistics();
                simulation.robot(0).supervisor().addObserver(new Observer() {
                    @Override
                    public void report(Report report) {
                        report.whereabouts()
                                .filter(at -> Math.abs(at.pose().x() - 3) < 1)
                                .ifPresent(at -> reported.accept(at.clearance()));
                    }
                });
                Track track = simulation.run(progress -> {}).tracks().get(0);
                double least = IntStream.range(0, track.size())
                        .filter(sample -> Math.abs(track.state(sample)[X] - 3) < 1)
                        .mapToDouble(track::clearance)
                        .min()
                        .orElseThrow();
                assertThat(reported.getMin()).isCloseTo(least, within(0.06));
            }
        }
    }

    @Test
    void aPeerIsNeitherAnObstacleNorAMover() {
        Scenario passing = scenario("", ACROSS + ", lidar: {}", "start: [5, 2.6, 3.14], goal: [1, 2.6]");
        try (Simulation simulation = new Simulation(passing, 1, (time, event) -> {})) {
            List<Integer> movers = new ArrayList<>();
            List<Integer> obstacles = new ArrayList<>();
            simulation.robot(0).lookout().orElseThrow().addWatcher(sight -> {
                movers.add(sight.movers().size());
                obstacles.add((int) sight.obstacles().stream()
                        .filter(piece -> Math.abs(piece.y(0) - 2.6) < 0.5 && Math.abs(piece.x(0) - 3) < 1.5)
                        .count());
            });
            assertThat(simulation.run(progress -> {}).arrivals()).isEqualTo(2);
            assertThat(movers).hasSizeGreaterThan(50).containsOnly(0);
            assertThat(obstacles).containsOnly(0);
        }
    }

    @Test
    void theExampleArrivesAndTheControlThreadAllocatesNothing() throws Exception {
        Fixtures.assertAllocatesNothing(() -> {
            try (Simulation simulation =
                    new Simulation(ScenarioFile.read(Path.of("examples/people.yaml")), 1, (time, event) -> {})) {
                assertThat(simulation.run(progress -> {}).verdicts()).allMatch(Recording.Verdict::arrived);
                return (long) Math.ceil(simulation.meter().bytesPerStep());
            }
        });
    }

    @Test
    void badKeysAreRefusedWithTheRemedy() {
        String post = "{circle: {center: [3, 1], radius: 0.2}, ";
        String[][] cases = {
            {post + "path: [[0, 0, 0]]}", "lidar: {}", "at least two points"},
            {post + "path: [[1, 0, 0], [1, 1, 1]]}", "lidar: {}", "later than the one before"},
            {post + "path: [[0, 0, 0], [1, 1, 1]], appears: 1}", "lidar: {}", "from its first time to its last"},
            {post + "path: [[0, 0, 0], [1, 1, 1]], hidden: false}", "lidar: {}", "always hidden"},
            {"{circle: {center: [1, 2], radius: 0.2}, hidden: true}", "lidar: {}", "inside a hidden obstacle"},
            {"", "lidar: {range: [2, 1]}", "min < max"},
            {"", "lidar: {fov: 360}", "6.29"}
        };
        for (String[] bad : cases) {
            assertThatThrownBy(() -> scenario(bad[0], ACROSS + ", " + bad[1]))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContaining(bad[2]);
        }
    }
}
