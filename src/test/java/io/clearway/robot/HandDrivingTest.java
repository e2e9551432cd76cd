package io.clearway.robot;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.YAW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.robot.mission.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HandDrivingTest {
    private static final World ROOM =
            new World(List.of(), new Box().include(0, 0, 0).include(3, 2, 0));
    private static final RobotSpec ROVER = Fixtures.rover("r");

    private final List<Event> events = new ArrayList<>();
    private final Simulation simulation = new Simulation(
            Scenario.of(
                    "hand", 600, ROOM, List.of(new Scenario.Entry(ROVER, State.atRest(0.5, 1, 0), Goal.at(2.5, 1)))),
            1,
            (time, event) -> events.add(event));

    @AfterEach
    void close() {
        simulation.close();
    }

    private void send(String topic, String payload, boolean retained) {
        simulation.robot(0).inbox().receive("clearway/sim/" + topic, payload.getBytes(UTF_8), retained);
    }

    private double[] truth() {
        Track track = simulation.recording().tracks().get(0);
        return track.state(track.size() - 1);
    }

    private void run(double seconds) {
        for (int step = 0; step < 100 * seconds; step++) {
            simulation.step();
            assertThat(new Proximity(ROVER.body()).clearance(ROOM, truth(), 1))
                    .isGreaterThan(0.9 * ROVER.tuning().margin());
        }
    }

    private void steer(double speed, double turnRate, double seconds) {
        for (int tenth = 0; tenth < 10 * seconds; tenth++) {
            send("r/cmd/drive", "{\"v\": " + speed + ", \"omega\": " + turnRate + "}", false);
            run(0.1);
        }
    }

    @Test
    void steeringTakesOverFromAGoalAndSilenceStopsTheRobot() {
        run(0.5);
        steer(0.3, 0, 2);
        assertThat(truth()[SPEED]).isBetween(0.27, 0.33);
        assertThat(events)
                .anyMatch(event ->
                        event.type() == Event.Type.CANCELLED && event.reason().contains("by hand"));
        run(1);
        assertThat(truth()[SPEED]).isZero();
        steer(0, 1, 1.5);
        assertThat(truth()[YAW]).isBetween(1.0, 1.6);
    }

    @Test
    void aWallStopsItHoweverItIsPushedAndItCanBackAway() {
        run(0.5);
        steer(50, 0, 8);
        assertThat(truth()[X]).isGreaterThan(2.7);
        assertThat(simulation.robot(0).supervisor().status().reason()).contains("in the way");
        steer(-0.3, 0, 2);
        assertThat(truth()[X]).isLessThan(2.5);
        Random random = new Random(1);
        for (int whim = 0; whim < 12; whim++) {
            steer(1.5 * random.nextDouble() - 0.3, 2 * random.nextGaussian(), 0.1 + random.nextDouble());
        }
    }

    @Test
    void aStoppedRobotARetainedCommandAndOneToAllMoveNothing() {
        send("r/cmd/cancel", "", false);
        run(0.5);
        send("r/cmd/drive", "{\"v\": 1, \"omega\": 0}", true);
        send("all/cmd/drive", "{\"v\": 1, \"omega\": 0}", false);
        run(0.5);
        send("r/cmd/estop", "", false);
        steer(0.3, 0, 1);
        assertThat(truth()[X]).isEqualTo(0.5);
        assertThat(simulation.robot(0).inbox().refused()).isEqualTo(2);
    }
}
