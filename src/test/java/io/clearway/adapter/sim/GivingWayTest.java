package io.clearway.adapter.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.robot.mission.Cause;
import io.clearway.robot.mission.Event;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class GivingWayTest {
    private final List<Event> events = new ArrayList<>();

    private static Scenario.Entry rover(String id, double x, double y, double yaw, double goalX, double goalY) {
        return new Scenario.Entry(Fixtures.rover(id), State.atRest(x, y, yaw), Goal.at(goalX, goalY));
    }

    private Simulation simulate(World world, Scenario.Entry... robots) {
        return new Simulation(Scenario.of("fleet", 60, world, List.of(robots)), 1, (time, event) -> events.add(event));
    }

    private static List<Double> arrivals(Simulation simulation) {
        List<Recording.Verdict> verdicts = simulation.run(sample -> {}).verdicts();
        assertThat(verdicts).allMatch(Recording.Verdict::arrived);
        return verdicts.stream().map(verdict -> verdict.time().orElseThrow()).toList();
    }

    private List<Double> crossing(double searchTime) {
        try (Simulation simulation = simulate(
                Fixtures.room(),
                rover("east", 1.4, 2, 0, 4.6, 2),
                rover("west", 4.6, 2, Math.PI, 1.4, 2),
                rover("north", 3, 0.4, Math.PI / 2, 3, 3.6),
                rover("south", 3, 3.6, -Math.PI / 2, 3, 0.4))) {
            simulation.setSearchTime(searchTime);
            return arrivals(simulation);
        }
    }

    @Test
    void fourThatCrossAtOnceCircleTogetherAndNeedOneSearchEach() {
        List<Double> usual = crossing(Simulation.USUAL_SEARCH_TIME);
        assertThat(usual).allMatch(time -> Math.abs(time - usual.get(0)) < 0.7);
        assertThat(crossing(2)).allMatch(time -> time > usual.get(0) + 1 && time < usual.get(0) + 3);
    }

    @Test
    void aDeadEndIsFilledFromItsFarEndWhateverTheRanks() {
        World lane = Fixtures.room(Fixtures.box(4.25, 0.88, 3.5, 1.76, 0), Fixtures.box(4.25, 3.12, 3.5, 1.76, 0));
        try (Simulation simulation =
                simulate(lane, rover("shallow", 1.8, 2, 0, 3.5, 2), rover("deep", 0.8, 1, 0, 5.5, 2))) {
            arrivals(simulation);
        }
        assertThat(events).noneMatch(event -> event.why().code() == Cause.BACK_AT_GOAL);
    }

    @Test
    void aRobotAtRestSendsLittleWhileOthersDriveFarAway() {
        try (Simulation simulation = simulate(
                new World(List.of(), null),
                rover("resting", 0, 0, 0, 0, 0),
                rover("one", 10, 0, 0, 16, 0),
                rover("other", 16, 0, Math.PI, 10, 0))) {
            arrivals(simulation);
            double seconds = simulation.recording().time();
            assertThat(simulation.bytesSentBy(0) / seconds).isBetween(300.0, 1000.0);
            assertThat(simulation.bytesSentBy(1) / seconds).isLessThan(10_000);
        }
    }
}
