package io.clearway.robot;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.NetworkFaults;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.Span;
import io.clearway.adapter.sim.Track;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.robot.io.Fault;
import io.clearway.robot.loop.ControlLoop;
import io.clearway.robot.mission.Cause;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mode;
import io.clearway.robot.protocol.Inbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A whole robot on the virtual clock, commanded through its inbox as the broker would. */
class FailSafeTest {
    private static final String CRATE = "{\"circle\": {\"center\": [5, 3], \"radius\": 0.1}}";

    private final List<Event> events = new ArrayList<>();
    private Simulation simulation;

    private void start(Optional<Disturbance> disturbance) {
        Scenario.Entry entry = new Scenario.Entry(Fixtures.rover("r"), State.atRest(0.5, 2, 0), Goal.at(5.5, 2));
        simulation = new Simulation(
                new Scenario("test", 600, Fixtures.room(), List.of(), List.of(entry), disturbance, NetworkFaults.NONE),
                1,
                (time, event) -> events.add(event));
        run(2);
        assertThat(truth()[SPEED]).isGreaterThan(0.5);
    }

    @BeforeEach
    void startDriving() {
        start(Optional.empty());
    }

    @AfterEach
    void stop() {
        simulation.close();
    }

    private void run(double seconds) {
        IntStream.range(0, (int) (100 * seconds)).forEach(step -> simulation.step());
    }

    private void send(String topic, String payload, boolean retained) {
        simulation.robot(0).inbox().receive("clearway/sim/" + topic, payload.getBytes(UTF_8), retained);
    }

    private double[] truth() {
        Track track = simulation.recording().tracks().get(0);
        return track.state(track.size() - 1);
    }

    private void assertRests(Mode mode, Event.Type type, String reason) {
        run(1.5);
        assertThat(truth()[SPEED]).isZero();
        assertThat(simulation.robot(0).supervisor().status().mode()).isEqualTo(mode);
        assertThat(events)
                .anyMatch(event -> event.type() == type && event.reason().contains(reason));
    }

    @Test
    void anEmergencyStopLatchesAndAResetAloneMovesNothing() {
        send("all/cmd/estop", "", false);
        assertRests(Mode.ESTOP, Event.Type.ESTOP, "emergency stop");
        double stoppedAt = truth()[X];
        send("r/cmd/goal", "{\"x\": 4, \"y\": 2}", false);
        assertRests(Mode.ESTOP, Event.Type.REFUSED, "send a reset first");
        send("r/cmd/reset", "", true);
        assertRests(Mode.ESTOP, Event.Type.REFUSED, "retained reset");
        send("r/cmd/reset", "", false);
        assertRests(Mode.IDLE, Event.Type.RESET, "");
        assertThat(truth()[X]).isEqualTo(stoppedAt);
        send("r/cmd/goal", "{\"x\": 3, \"y\": 2, \"id\": \"again\"}", false);
        run(6);
        assertThat(events).contains(new Event("r", Event.Type.ARRIVED, "again", Cause.GOAL_REACHED.because("")));
    }

    @Test
    void aResetCannotUndoAStopThatCameAfterIt() {
        send("r/cmd/reset", "", false);
        send("r/cmd/estop", "", false);
        assertRests(Mode.ESTOP, Event.Type.REFUSED, "stopped again");
    }

    @Test
    void aStopAndAResetInOneBreathStillDropTheGoal() {
        send("r/cmd/estop", "", false);
        send("r/cmd/reset", "", false);
        assertRests(Mode.IDLE, Event.Type.FAILED, "emergency stop");
    }

    @Test
    void cancelBrakesToRest() {
        send("r/cmd/cancel", "anything", false);
        assertRests(Mode.IDLE, Event.Type.CANCELLED, "by command");
    }

    @Test
    void aRetainedGoalIsRefused() {
        send("r/cmd/cancel", "", false);
        send("r/cmd/goal", "{\"x\": 4, \"y\": 2}", true);
        assertRests(Mode.IDLE, Event.Type.REFUSED, "retained goal");
    }

    @Test
    void aLostBrokerEndsTheGoal() {
        simulation.robot(0).inbox().disconnected("gone");
        assertRests(Mode.IDLE, Event.Type.FAULT, "lost the broker: gone");
        simulation.robot(0).inbox().connected();
        assertRests(Mode.IDLE, Event.Type.FAILED, "lost the broker");
    }

    @Test
    void stalePosesStopItUntilTheyReturn() {
        simulation.close();
        start(Optional.of(new Disturbance(0, 0, 0, List.of(new Span(2, 6)), 0, 0, 0)));
        assertRests(Mode.WAITING, Event.Type.FAULT, "stale pose");
        run(12);
        assertRests(Mode.IDLE, Event.Type.ARRIVED, "");
    }

    private boolean knowsTheCrateAfterReconnecting(boolean brokerRemembers) {
        Inbox inbox = simulation.robot(0).inbox();
        inbox.disconnected("gone");
        if (!brokerRemembers) {
            inbox.rollCallDone(-1);
        }
        inbox.connected();
        run(0.5);
        return !simulation.robot(0).obstacles().world().obstacles().isEmpty();
    }

    @Test
    void anObstacleRemovedWhileAwayIsDropped() {
        send("obstacles/crate", CRATE, true);
        assertThat(knowsTheCrateAfterReconnecting(true)).isFalse();
    }

    @Test
    void anObstacleThatTheBrokerLostStaysThroughEveryLaterConnection() {
        send("obstacles/crate", CRATE, true);
        assertThat(knowsTheCrateAfterReconnecting(false)).isTrue();
        assertThat(knowsTheCrateAfterReconnecting(true)).isTrue();
        send("obstacles/crate", "", false);
        assertThat(knowsTheCrateAfterReconnecting(true)).isFalse();
    }

    @Test
    void aBurstOfObstaclesIsNotParsedOnArrivalAndTheRobotBrakesUntilAllAreIn() {
        IntStream.range(0, 200).forEach(i -> send("obstacles/" + i, CRATE + " ".repeat(8000), true));
        assertThat(simulation.robot(0).obstacles().world().obstacles()).isEmpty();
        assertRests(Mode.WAITING, Event.Type.ACCEPTED, "");
        run(12);
        assertThat(simulation.robot(0).obstacles().world().obstacles()).hasSize(200);
        assertRests(Mode.IDLE, Event.Type.ARRIVED, "");
    }

    @Test
    void aRefusedReplayLeavesTheOldObstacle() {
        send("obstacles/crate", CRATE, true);
        run(0.1);
        simulation.robot(0).inbox().disconnected("gone");
        send("obstacles/crate", " ".repeat(300_000), true);
        simulation.robot(0).inbox().connected();
        run(0.5);
        assertThat(simulation.robot(0).obstacles().world().obstacles()).hasSize(1);
    }

    @Test
    void aFloodUnderOneNameDoesNotCrowdOutAnother() {
        IntStream.range(0, 100).forEach(i -> send("obstacles/noisy", CRATE + " ".repeat(100_000), true));
        send("obstacles/crate", CRATE, true);
        run(2);
        assertThat(simulation.robot(0).obstacles().world().obstacles()).hasSize(2);
    }

    @Test
    void aShutdownBrakesAndSaysWhy() {
        simulation.robot(0).supervisor().shutDown("told to stop");
        assertRests(Mode.FAULT, Event.Type.FAILED, "told to stop");
    }

    @Test
    void withoutItsSupervisorTheControlLoopBrakesOnItsOwn() {
        ControlLoop control = simulation.robot(0).control();
        IntStream.range(200, 720).forEach(step -> control.tick(step * 0.01, 0));
        assertThat(control.moving()).isFalse();
        assertThat(simulation.robot(0).interlock().fault()).isEqualTo(Fault.SUPERVISOR_HANG);
    }

    @Test
    void aLiveObstacleIsDrivenAroundAndCanBeRemoved() {
        send("obstacles/crate", "{\"box\": {\"center\": [3, 2], \"size\": [0.4, 1.6]}}", true);
        send("obstacles/crate", "{\"box\": \"broken\"}", true);
        run(12);
        Track track = simulation.recording().tracks().get(0);
        assertThat(IntStream.range(0, track.size()).mapToObj(track::state))
                .allMatch(state ->
                        Fixtures.clearance(Fixtures.room(Fixtures.box(3, 2, 0.4, 1.6, 0)), Fixtures.ROVER_BODY, state)
                                > 0.004);
        assertRests(Mode.IDLE, Event.Type.ARRIVED, "");
        send("obstacles/crate", "", true);
        send("r/cmd/goal", "{\"x\": 3, \"y\": 2, \"id\": \"back\"}", false);
        run(8);
        assertThat(events).contains(new Event("r", Event.Type.ARRIVED, "back", Cause.GOAL_REACHED.because("")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "r/cmd/goal | {\"x\": 1 | not valid JSON",
                "r/cmd/goal | {\"x\": 1e999, \"y\": 0} | out of range",
                "r/cmd/goal | {\"x\": \"NaN\", \"y\": 0} | not a finite number",
                "r/cmd/goal | {\"x\": 1} | 'y' is missing",
                "r/cmd/goal | {\"x\": 1, \"y\": 1, \"theta\": 2} | unknown key",
                "r/cmd/goal | [1, 2] | expected keys",
                "r/cmd/fly | {} | the commands are",
                "r/pose | {\"x\": 1, \"y\": 1} | 'yaw' is missing",
                "r/pose | {\"x\": 1, \"y\": 1, \"yaw\": 0, \"t\": 4e9} | in the future",
                "peer/trajectory | {\"v\": 1} | 'robot' is missing",
                "peer/trajectory | {\"v\": 7, \"robot\": \"other\"} | claims to be from",
                "obstacles/x | {\"circle\": {\"center\": [0, 0], \"radius\": -1}} | must be above 0"
            })
    void aBadMessageIsRefusedAndCountedAndTheDriveGoesOn(String topic, String payload, String reason) {
        send(topic, payload, false);
        run(0.2);
        assertThat(events)
                .anyMatch(event ->
                        event.type() == Event.Type.REFUSED && event.reason().contains(reason));
        assertThat(simulation.robot(0).inbox().refused()).isEqualTo(1);
        assertThat(truth()[SPEED]).isGreaterThan(0.5);
    }

    @Test
    void aFloodIsCountedButNotEchoedAndAStopStillGetsThrough() {
        send("r/pose", " ".repeat(10_000), false);
        IntStream.range(0, 5000).forEach(i -> send("r/cmd/goal", "junk", false));
        send("r/cmd/estop", "", false);
        assertRests(Mode.ESTOP, Event.Type.REFUSED, "larger than 8192 bytes");
        assertThat(simulation.robot(0).inbox().refused()).isEqualTo(5001);
        assertThat(events).hasSizeLessThan(12);
    }
}
