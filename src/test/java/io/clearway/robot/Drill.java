package io.clearway.robot;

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
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** One simulated robot at rest at (1, 1) in an empty room of 6 by 4 m, to be sent messages. */
public final class Drill implements AutoCloseable {
    public final List<Event> events = new ArrayList<>();
    public final Simulation simulation;
    public final Robot robot;

    public Drill() {
        World room = new World(List.of(), new Box().include(0, 0, 0).include(6, 4, 0));
        simulation = new Simulation(
                Fixtures.alone(Fixtures.rover("r"), room, State.atRest(1, 1, 0), Goal.at(1, 1)),
                1,
                (time, event) -> events.add(event));
        robot = simulation.robot(0);
        until(() -> has(Event.Type.ARRIVED, Scenario.GOAL_ID));
        events.clear();
    }

    public static byte[] json(String singleQuoted) {
        return singleQuoted.replace('\'', '"').getBytes(UTF_8);
    }

    public void send(String subject, String singleQuoted) {
        robot.inbox().receive("clearway/sim/r/" + subject, json(singleQuoted), false);
    }

    public void run(double seconds) {
        for (int step = 0; step < 100 * seconds; step++) {
            simulation.step();
        }
    }

    /** Runs until the condition holds, and returns the true states on the way. */
    public List<double[]> until(BooleanSupplier condition) {
        List<double[]> states = new ArrayList<>();
        while (!condition.getAsBoolean()) {
            assertThat(states.size()).as("steps waited, with %s", events).isLessThan(9000);
            simulation.step();
            states.add(truth());
        }
        return states;
    }

    public double[] truth() {
        Track track = simulation.recording().tracks().get(0);
        return track.state(track.size() - 1);
    }

    public double distanceTo(double x, double y) {
        return Goal.at(x, y).distanceFrom(truth());
    }

    public Status status() {
        return robot.supervisor().status();
    }

    public boolean has(Event.Type type, String id) {
        return events.stream()
                .anyMatch(event -> event.type() == type && event.id().equals(id));
    }

    public List<String> codes() {
        return events.stream().map(event -> event.why().code().word()).toList();
    }

    @Override
    public void close() {
        simulation.close();
    }
}
