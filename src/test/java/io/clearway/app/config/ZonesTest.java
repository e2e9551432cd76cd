package io.clearway.app.config;

import static io.clearway.core.model.State.SPEED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.input.BadInput;
import io.clearway.core.motion.SlowZone;
import io.clearway.robot.setup.Zones;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZonesTest {
    /** The settings of Nav2's tutorial for a speed mask. */
    private static final String SCALE = "mode: scale, occupied_thresh: 1.0, free_thresh: 0.0";

    private static final String TRINARY = "occupied_thresh: 0.65, free_thresh: 0.25";

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    /** A mask of four cells of a metre from (10, 20) on: these above, and two white ones below. */
    private void mask(String settings, String topRow) throws IOException {
        String white = settings.contains("raw") || settings.contains("negate") ? " 0 0" : " 255 255";
        Files.writeString(folder.resolve("mask.pgm"), "P2 2 2 255 " + topRow + white + "\n");
        Files.writeString(
                folder.resolve("mask.yaml"), "{image: mask.pgm, resolution: 1, origin: [10, 20, 0], " + settings + "}");
    }

    private Zones zones(String world) {
        return ZoneReader.read(Yaml.parse(world, "world.yaml"), folder.resolve("world.yaml"), 2, warnings::add);
    }

    private static boolean covers(List<Convex> pieces, double x, double y) {
        return pieces.stream().anyMatch(piece -> piece.distanceToPoint(x, y, 0) < 0);
    }

    private static double speedAt(Zones zones, double x, double y) {
        return zones.slowFor(0.5).stream()
                .filter(zone -> covers(zone.pieces(), x, y))
                .mapToDouble(SlowZone::speed)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    @Test
    void greysAreSharesOfTheTopSpeedAsInNav2sTutorial() throws IOException {
        mask(SCALE, "153 64");
        Zones zones = zones("slow_zones: [{mask: mask.yaml, type: 1, base: 100, multiplier: -1}]");
        assertThat(speedAt(zones, 10.5, 21.5)).isEqualTo(0.6 * 0.5);
        assertThat(speedAt(zones, 11.5, 21.5)).isEqualTo(0.25 * 0.5);
        assertThat(speedAt(zones, 10.5, 20.5)).isInfinite();
        assertThat(warnings).isEmpty();
    }

    @Test
    void aRawMaskMayHoldMetresASecond() throws IOException {
        mask("mode: raw, " + TRINARY, "25 0");
        Zones zones = zones("slow_zones: [{mask: mask.yaml, type: 2, multiplier: 0.01}]");
        assertThat(speedAt(zones, 10.5, 21.5)).isEqualTo(0.25);
        assertThat(speedAt(zones, 11.5, 21.5)).isInfinite();
    }

    @Test
    void aLimitOfZeroIsACrawlAndNotAFreeRun() throws IOException {
        mask(SCALE, "0 255");
        assertThat(speedAt(zones("slow_zones: [{mask: mask.yaml, type: 1, base: 100, multiplier: -1}]"), 10.5, 21.5))
                .isEqualTo(SlowZone.LEAST_SPEED);
        assertThat(warnings).singleElement().asString().contains("Nav2 takes that for none");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {TRINARY + "| 0 128 | 0", SCALE + "| 0 128 | 1", "negate: 1, " + TRINARY + "| 255 128 | 0"})
    void onlyFullCellsAreKeptOutOfAndNotWhatLiesOffTheMask(String settings, String row, int warned) throws IOException {
        mask(settings, row);
        List<Convex> closed = zones("keep_out_zones: [{mask: mask.yaml}]").keepOut();
        assertThat(closed).hasSize(1);
        assertThat(Fixtures.core(closed.get(0)).equalsTopo(Fixtures.core(Fixtures.box(10.5, 21.5, 1, 1, 0))))
                .isTrue();
        assertThat(warnings).hasSize(warned);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            slow_zones: [{mask: mask.yaml, type: 2}]                       | use 'mode: scale'
            slow_zones: [{mask: mask.yaml}]                                | 1 means percent
            slow_zones: [{mask: none.yaml, type: 1}]                       | there is no file
            slow_zones: [{circle: {center: [0, 0], radius: 1}}]            | 'speed' is missing
            slow_zones: [{circle: {center: [0, 0], radius: 1}, speed: 0}]  | give 0.02 to 10
            keep_out_zones: [{mask: mask.yaml}]                            | paint the zones black
            keep_out_zones: [{masks: mask.yaml}]                           | did you mean 'mask'
            """)
    void aSlipIsNamed(String world, String remedy) throws IOException {
        mask(TRINARY, "128 255");
        assertThatThrownBy(() -> zones(world))
                .isInstanceOf(BadInput.class)
                .hasMessageContainingAll("world.yaml:1", remedy);
    }

    private Scenario scenario(String start) throws IOException {
        return ScenarioFile.read(Files.writeString(folder.resolve("run.yaml"), """
                format: 1
                world:
                  bounds: [[0, 0], [5, 3]]
                  keep_out_zones: [{box: {center: [1.5, 1], size: [0.3, 1]}}]
                  slow_zones: [{box: {center: [3.2, 1.5], size: [0.4, 3]}, speed: 0.2}]
                robots:
                  - id: rover
                    footprint: [[-0.15, -0.1], [0.15, -0.1], [0.15, 0.1], [-0.15, 0.1]]
                    limits: {speed: 0.8, accel: 0.8, turn_rate: 1.5}
                    goal: [4.3, 1]
                    start: START
                disturbance: {motor_lag: 0.15, deadband: 0.03, wheel_mismatch: 0.02, pose_noise: {position: 0.003}}
                """.replace("START", start)));
    }

    @Test
    void aRobotWithLaggingMotorsKeepsToAScenariosZones() throws IOException {
        Scenario scenario = scenario("[0.5, 1, 0]");
        Recording run = Fixtures.run(scenario);
        assertThat(run.verdicts()).allMatch(Recording.Verdict::arrived);
        Track track = run.tracks().get(0);
        World closed = new World(scenario.zones().keepOut(), null);
        World slow = new World(scenario.zones().slow().get(0).pieces(), null);
        List<double[]> states =
                IntStream.range(0, track.size()).mapToObj(track::state).toList();
        assertThat(states)
                .allMatch(
                        state -> Fixtures.clearance(closed, track.entry().spec().body(), state) > 0);
        assertThat(states.stream()
                        .filter(state ->
                                Fixtures.clearance(slow, track.entry().spec().body(), state) <= 0)
                        .mapToDouble(state -> state[SPEED])
                        .max()
                        .orElseThrow())
                .isBetween(0.18, 0.21);
    }

    @Test
    void aStartInAKeepOutZoneIsRefused() {
        assertThatThrownBy(() -> scenario("[1.5, 1, 0]")).hasMessageContaining("in a keep-out zone");
    }
}
