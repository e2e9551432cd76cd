package io.clearway.robot;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.NetworkFaults;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.robot.mission.Cause;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A robot among obstacles that come and go. */
class ObstaclesTest {
    private static final String DOOR = "{\"box\": {\"center\": [3, 2], \"size\": [0.1, 0.6]}}";
    private static final String POST = "{\"circle\": {\"center\": [5, 3.5], \"radius\": 0.1}}";

    private final List<Event> events = new ArrayList<>();
    private Simulation simulation;

    private void start(World world, List<Scenario.Appearing> appearing) {
        Scenario.Entry entry = new Scenario.Entry(Fixtures.rover("r"), State.atRest(0.5, 2, 0), Goal.at(5.5, 2));
        simulation = new Simulation(
                new Scenario("test", 400, world, appearing, List.of(entry), Optional.empty(), NetworkFaults.NONE),
                1,
                (time, event) -> events.add(event));
        run(1);
    }

    private void startTowardDoor() {
        start(Fixtures.door(0.6, 0.1, 0), List.of());
    }

    @AfterEach
    void stop() {
        simulation.close();
    }

    private void run(double seconds) {
        IntStream.range(0, (int) (100 * seconds)).forEach(step -> simulation.step());
    }

    private void publish(String name, String payload) {
        simulation.robot(0).inbox().receive("clearway/sim/obstacles/" + name, payload.getBytes(UTF_8), false);
    }

    private Status status() {
        return simulation.robot(0).supervisor().status();
    }

    private double[] truth() {
        Track track = simulation.recording().tracks().get(0);
        return track.state(track.size() - 1);
    }

    private void assertWaits(String reason) {
        run(2);
        assertThat(truth()[SPEED]).isZero();
        assertThat(status().reason()).contains(reason);
    }

    private Event ending() {
        simulation.run(recording -> {});
        return status().outcome().orElseThrow();
    }

    @Test
    void itWaitsForADoorByNameAndGoesOnWhenItOpens() {
        startTowardDoor();
        publish("door", DOOR);
        assertWaits("waiting for obstacle 'door' to clear");
        publish("door", "");
        assertThat(ending().type()).isEqualTo(Event.Type.ARRIVED);
        assertThat(events)
                .filteredOn(event -> event.why().code() == Cause.BLOCKED)
                .hasSize(1);
    }

    @Test
    void itGivesUpOnADoorThatStaysShut() {
        startTowardDoor();
        publish("door", DOOR);
        assertThat(ending().reason()).isEqualTo("obstacle 'door' has blocked the way for 30 s");
        assertThat(simulation.recording().time()).isBetween(31.0, 34.0);
    }

    @Test
    void itDoesNotWaitWhenTheMapItselfLeavesNoWay() {
        start(
                Fixtures.door(0.2, 0.1, 0),
                List.of(new Scenario.Appearing(0, 100, List.of(Fixtures.box(3, 2, 0.1, 0.2, 0)))));
        assertThat(status().outcome().orElseThrow().why().code()).isEqualTo(Cause.NO_WAY);
    }

    @Test
    void itGivesUpOnTwoDoorsThatShutInTurn() {
        start(Fixtures.room(Fixtures.box(3, 2, 0.1, 2.8, 0)), List.of());
        for (int step = 0; step < 3000 && status().outcome().isEmpty(); step++) {
            double y = truth()[State.Y];
            if (Math.abs(y - 2) > 1) {
                List<Convex> door = List.of(Fixtures.box(3, y > 2 ? 3.7 : 0.3, 0.1, 0.6, 0));
                if (simulation.robot(0).obstacles().world().obstacles().stream()
                        .noneMatch(piece -> piece.box().near(door.get(0).box(), -0.01))) {
                    simulation.robot(0).obstacles().put("door", door);
                }
            }
            run(0.1);
        }
        assertThat(status().outcome().orElseThrow().why().code()).isEqualTo(Cause.NO_PROGRESS);
        assertThat(simulation.recording().time()).isBetween(60.0, 150.0);
    }

    @Test
    void anObstacleInAScenarioVanishes() {
        start(
                Fixtures.door(0.6, 0.1, 0),
                List.of(new Scenario.Appearing(0, 5, List.of(Fixtures.box(3, 2, 0.1, 0.6, 0)))));
        run(3.9);
        assertThat(truth()[X]).isEqualTo(0.5);
        assertThat(simulation.run(recording -> {}).verdicts().get(0).arrived()).isTrue();
    }

    @Test
    void anObstacleLivesForItsLifetimeAfterEachMessageAndThroughAReconnection() {
        startTowardDoor();
        for (int message = 0; message < 3; message++) {
            publish("door/lifetime/2.5", DOOR);
            assertWaits("door/lifetime/2.5");
        }
        simulation.robot(0).inbox().disconnected("gone");
        simulation.robot(0).inbox().connected();
        run(0.4);
        assertThat(simulation.robot(0).obstacles().has("door/lifetime/2.5")).isTrue();
        run(0.2);
        assertThat(simulation.robot(0).obstacles().has("door/lifetime/2.5")).isFalse();
    }

    @Test
    void oneObstacleTooManyStopsTheRobotUntilThereIsRoomForIt() {
        startTowardDoor();
        IntStream.rangeClosed(0, 1000).forEach(number -> publish("post-" + number, POST));
        assertWaits("cannot hold obstacle 'post-1000': too many live obstacles");
        publish("post-7", "");
        assertThat(ending().type()).isEqualTo(Event.Type.ARRIVED);
        assertThat(simulation.robot(0).obstacles().has("post-1000")).isTrue();
    }

    @Test
    void anObstacleThatIsTooLargeStopsTheRobotUntilItIsReplacedOrRemoved() {
        startTowardDoor();
        publish("large", POST + " ".repeat(300_000));
        assertWaits("cannot hold obstacle 'large': larger than");
        publish("large", "junk");
        assertWaits("cannot hold obstacle 'large': larger than");
        publish("large", POST);
        publish(
                "round",
                IntStream.range(0, 2001)
                        .mapToObj(i -> "[" + Math.cos(i / 400.0) + ", " + Math.sin(i / 400.0) + "]")
                        .collect(Collectors.joining(", ", "{\"polygon\": [", "]}")));
        assertWaits("cannot hold obstacle 'round': over 2000 points");
        publish("round", "");
        assertThat(ending().type()).isEqualTo(Event.Type.ARRIVED);
    }

    @Test
    void aMessageThatFindsTheQueueFullStopsTheRobot() {
        startTowardDoor();
        IntStream.range(0, 22).forEach(number -> publish("fat-" + number, POST + " ".repeat(200_000)));
        assertWaits("cannot hold obstacle 'fat-21': too many messages");
    }

    @Test
    void namesPastCountingStopTheRobotEvenWhenTheKnownOnesAreGone() {
        startTowardDoor();
        IntStream.range(0, 8193).forEach(number -> publish("post-" + number, POST));
        IntStream.range(0, 8192).forEach(number -> publish("post-" + number, ""));
        assertWaits("over 8192 obstacles were published");
    }
}
