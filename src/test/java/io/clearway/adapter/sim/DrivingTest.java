package io.clearway.adapter.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.report.TraceCsv;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Tuning;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.io.Fault;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DrivingTest {
    /** Metres, or metres a second: what rounding leaves. */
    private static final double ROUNDING = 1e-5;

    /** It must keep its margin, or half of the room that it started with. An undisturbed one must keep its limits too. */
    private static void assertArrivesUntouched(Scenario scenario) {
        Recording recording = Fixtures.run(scenario);
        assertThat(recording.verdicts()).allMatch(Recording.Verdict::arrived);
        for (Track track : recording.tracks()) {
            RobotSpec spec = track.entry().spec();
            double margin = spec.tuning().margin();
            double least = (track.clearance(0) < margin ? track.clearance(0) / 2 : margin) - ROUNDING;
            assertThat(track.minClearance()).isGreaterThan(least);
            assertThat(track.entry().goal().distanceFrom(track.state(track.size() - 1)))
                    .isLessThanOrEqualTo(spec.tolerance().position());
            if (!spec.body().is3d()) {
                assertThat(IntStream.range(0, track.size())
                                .mapToDouble(i -> Fixtures.clearance(scenario.world(), spec.body(), track.state(i)))
                                .min()
                                .orElseThrow())
                        .isGreaterThan(least);
            }
            if (scenario.disturbance().isEmpty()) {
                assertKeepsLimits(track, spec.limits());
            }
        }
    }

    private static void assertKeepsLimits(Track track, Limits limits) {
        for (int sample = 1; sample < track.size(); sample++) {
            double[] before = track.state(sample - 1);
            double[] now = track.state(sample);
            for (int rate = State.SPEED; rate < State.SIZE; rate++) {
                assertThat(now[rate]).isBetween(limits.lowest(rate) - ROUNDING, limits.highest(rate) + ROUNDING);
                assertThat(Math.abs(now[rate] - before[rate]))
                        .isLessThanOrEqualTo(limits.change(rate) * Recording.INTERVAL + ROUNDING);
            }
        }
    }

    @Test
    void thePlantFollowsACommandThatBreaksTheLimitsAndRollsOutWithinThemWhenCut() {
        RobotSpec spec = Fixtures.rover("r");
        Plant plant = new Plant(spec, State.atRest(0, 0, 0), Disturbance.NONE.driveOf(spec), null, (step, state) -> {});
        DriveCommand tooFast = new DriveCommand();
        tooFast.left = tooFast.right = 2;
        plant.follow(tooFast);
        plant.read(0.01, new DriveInputs());
        assertThat(plant.truth()[State.SPEED]).isEqualTo(2);
        plant.cut();
        plant.read(1.01, new DriveInputs());
        assertThat(plant.truth()[State.SPEED]).isBetween(1.19, 1.21);
    }

    private static Scenario with(Scenario plain, Disturbance disturbance, NetworkFaults network) {
        return new Scenario("test", 150, plain.world(), List.of(), plain.robots(), Optional.of(disturbance), network);
    }

    private static Scenario fleet(World world, double[]... startsAndGoals) {
        return Scenario.of(
                "test",
                150,
                world,
                IntStream.range(0, startsAndGoals.length)
                        .mapToObj(i -> {
                            double[] task = startsAndGoals[i];
                            return new Scenario.Entry(
                                    Fixtures.rover("r" + i),
                                    State.atRest(task[0], task[1], task[2]),
                                    Goal.at(task[3], task[4]));
                        })
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"maze", "maze-triangle", "maze-l-shape", "maze-fleet", "maze-3d"})
    void everyExampleArrives(String name) {
        assertArrivesUntouched(ScenarioFile.example(name));
    }

    @Test
    void theMazeNeedsNoDetourAndAThirdOrderBarrierDrivesItToo() {
        Scenario maze = ScenarioFile.example("maze");
        Scenario.Entry robot = maze.robots().get(0);
        RobotSpec third = robot.spec().with(new Tuning(0.1, 12, List.of(0.4, 0.4, 0.4), 0.2, 0.002));
        assertThat(Fixtures.run(Fixtures.alone(third, maze.world(), robot.start(), robot.goal()))
                        .verdicts()
                        .get(0)
                        .time()
                        .orElseThrow())
                .isLessThan(23);
    }

    @Property(tries = 12, seed = "1")
    void noisyLaggingUnevenRobotsGetThroughNarrowDoors(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        RobotSpec spec = Fixtures.anyRobot(random);
        Scenario plain = Fixtures.alone(
                spec,
                Fixtures.door(spec.body().width() + 0.08, 0.1, random.nextDouble(-0.5, 0.5)),
                State.atRest(0.8, 1.7, random.nextDouble(6)),
                Goal.at(5.2, 2.3));
        assertArrivesUntouched(with(
                plain,
                new Disturbance(
                        0.005,
                        0.01,
                        random.nextDouble(0.15),
                        List.of(),
                        random.nextDouble(0.3),
                        0.04,
                        random.nextDouble(-0.05, 0.05)),
                NetworkFaults.NONE));
    }

    @Test
    void aRobotParkedAMillimetreAlongsideAWallGetsAway() {
        assertArrivesUntouched(Fixtures.alone(
                Fixtures.rover("r"), Fixtures.room(), State.atRest(0.121, 2, Math.PI / 2), Goal.at(3, 3)));
    }

    @Test
    void aConcaveRobotClosesAroundAPost() {
        assertArrivesUntouched(Fixtures.alone(
                RobotSpec.withDefaults("u", Fixtures.U_BODY, Fixtures.ROVER_LIMITS),
                Fixtures.room(Shapes.circle(4.15, 2, 0.06)),
                State.atRest(1, 1, 2),
                new Goal(4, 2, 0, 0)));
    }

    @Test
    void withNoWayItSaysSoAtOnceAndStaysPut() {
        Recording recording = Fixtures.run(
                Fixtures.alone(Fixtures.rover("r"), Fixtures.door(0.23, 0.1, 0), State.atRest(1, 1, 0), Goal.at(5, 3)));
        assertThat(recording.verdicts().get(0).reason()).contains("no gap");
        assertThat(recording.time()).isLessThan(1);
        assertThat(recording.tracks().get(0).state(recording.tracks().get(0).size() - 1))
                .containsExactly(State.atRest(1, 1, 0));
    }

    @Test
    void twoRobotsPassInACorridorByWayOfABay() {
        World corridor = Fixtures.room(
                Fixtures.box(3, 3.1, 6, 1.8, 0),
                Fixtures.box(1.3, 0.9, 2.6, 1.8, 0),
                Fixtures.box(4.7, 0.9, 2.6, 1.8, 0),
                Fixtures.box(3, 0.65, 0.8, 1.3, 0));
        assertArrivesUntouched(fleet(corridor, new double[] {0.5, 2, 0, 5.5, 2}, new double[] {5.5, 2, 3.14, 0.5, 2}));
    }

    @Test
    void aParkedRobotStepsAsideAndReturns() {
        assertArrivesUntouched(
                fleet(Fixtures.door(0.4, 0.6, 0), new double[] {1, 2, 0, 5, 2}, new double[] {3, 2, 0, 3, 2}));
    }

    @Test
    void aRobotWhoseGoalIsTakenNamesWhoTookIt() {
        assertThat(Fixtures.run(fleet(Fixtures.room(), new double[] {1, 2, 0, 3, 2}, new double[] {5, 2, 3, 3, 2}))
                        .verdicts())
                .extracting(Recording.Verdict::reason)
                .containsExactly("", "the goal is taken by 'r0'");
    }

    @Test
    void aStoppedRobotGivesUpTheWayThatItHadClaimed() {
        try (Simulation simulation = new Simulation(
                fleet(Fixtures.door(0.4, 0.1, 0), new double[] {1, 2, 0, 5, 2}, new double[] {1, 0.5, 0, 5, 1}),
                1,
                (time, event) -> {})) {
            IntStream.range(0, 230).forEach(step -> simulation.step());
            simulation.robot(0).interlock().trip(Fault.STOP_MESSAGE);
            assertThat(simulation.run(recording -> {}).verdicts())
                    .extracting(Recording.Verdict::outcome)
                    .containsExactly("failed", "arrived");
        }
    }

    private static Scenario badNetwork() {
        return with(
                fleet(
                        Fixtures.door(0.5, 0.2, 0),
                        new double[] {1, 1, 0, 5, 3},
                        new double[] {5, 1, 3, 1, 3},
                        new double[] {1, 3, 0, 5, 1}),
                new Disturbance(0.005, 0.01, 0.08, List.of(), 0.1, 0, 0),
                new NetworkFaults(0.05, 0.3, 0.2, List.of(new NetworkFaults.Outage("r0", new Span(4, 8))), 3600));
    }

    @Test
    void aFleetSharesADoorThroughDelayLossOutageAndSkew() {
        assertArrivesUntouched(badNetwork());
    }

    @Test
    void oneSeedGivesOneTraceAndAnotherSeedAnother() throws IOException {
        List<String> traces = new ArrayList<>();
        for (long seed : new long[] {1, 1, 2}) {
            try (Simulation simulation = new Simulation(badNetwork(), seed, (time, event) -> {})) {
                IntStream.range(0, 500).forEach(step -> simulation.step());
                ByteArrayOutputStream trace = new ByteArrayOutputStream();
                TraceCsv.write(simulation.recording(), trace);
                traces.add(trace.toString(UTF_8));
            }
        }
        assertThat(traces.get(0)).isEqualTo(traces.get(1)).isNotEqualTo(traces.get(2));
    }

    @Test
    void theControlThreadAllocatesNothingWithPeersPresent() throws Exception {
        Fixtures.assertAllocatesNothing(() -> {
            try (Simulation simulation = new Simulation(badNetwork(), 1, (time, event) -> {})) {
                simulation.run(recording -> {});
                assertThat(simulation.meter().steps()).isGreaterThan(500);
                return (long) Math.ceil(simulation.meter().bytesPerStep());
            }
        });
    }

    @Test
    void aRobotThatIsSentElsewhereSaysSo() {
        try (Simulation simulation =
                new Simulation(fleet(Fixtures.room(), new double[] {1, 2, 0, 5, 2}), 1, (time, event) -> {})) {
            simulation.robot(0).goTo("click", Goal.at(2, 2));
            assertThat(simulation.run(recording -> {}).verdicts().get(0).reason())
                    .isEqualTo("its goal was replaced by 'click'");
        }
    }

    @Test
    void twoRobotsThatStartOnOneSpotSaySo() {
        try (Simulation simulation = new Simulation(
                fleet(Fixtures.room(), new double[] {1, 2, 0, 5, 2}, new double[] {1, 2, 0, 5, 1}),
                1,
                (time, event) -> {})) {
            simulation.robot(1).interlock().trip(Fault.STOP_MESSAGE);
            IntStream.range(0, 300).forEach(step -> simulation.step());
            assertThat(simulation.robot(0).supervisor().status().reason()).startsWith("it overlaps 'r1'");
        }
    }
}
