package io.clearway.adapter.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Tolerance;
import io.clearway.core.motion.Tuning;
import io.clearway.robot.mission.Cause;
import io.clearway.robot.mission.Event;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class GivingWayTest {
    private static final double SLOW_SEARCH = 2;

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

    /** The sum of the arrival times. */
    private double total(double searchTime, World world, Scenario.Entry... robots) {
        try (Simulation simulation = simulate(world, robots)) {
            simulation.setSearchTime(searchTime);
            return arrivals(simulation).stream().mapToDouble(time -> time).sum();
        }
    }

    /** How many slow searches the robots wait for, on average, beyond their quick ones. */
    private double searchesWaitedFor(World world, Scenario.Entry... robots) {
        double lost = total(SLOW_SEARCH, world, robots) - total(Simulation.USUAL_SEARCH_TIME, world, robots);
        return lost / robots.length / (SLOW_SEARCH - Simulation.USUAL_SEARCH_TIME);
    }

    /** A corridor for one robot along y = 2, with an alcove at x = 3. */
    private static World alcove() {
        return Fixtures.room(
                Fixtures.box(3, 3.12, 6, 1.76, 0),
                Fixtures.box(1.25, 0.88, 2.5, 1.76, 0),
                Fixtures.box(4.75, 0.88, 2.5, 1.76, 0));
    }

    @Test
    void twoThatMeetHeadOnInTheOpenNeedOneSearchEach() {
        assertThat(searchesWaitedFor(
                        Fixtures.room(), rover("east", 1.5, 2, 0, 4.5, 2), rover("west", 4.5, 2, Math.PI, 1.5, 2)))
                .isLessThan(1.3);
    }

    @Test
    void twoThatMeetHeadOnInACorridorNeedNoSearchToGoOn() {
        assertThat(searchesWaitedFor(alcove(), rover("east", 1, 2, 0, 5, 2), rover("west", 4.5, 2, Math.PI, 1, 2)))
                .isLessThan(1.5);
    }

    @Test
    void aParkedRobotFindsItsWayAsideAndBackBeforeItNeedsThem() {
        assertThat(searchesWaitedFor(alcove(), rover("passing", 1, 2, 0, 5.5, 2), rover("parked", 2.4, 2, 0, 2.4, 2)))
                .isLessThan(1.5);
    }

    @Test
    void aRobotDoesNotStepAsideToWhereTheWisherWillShutItIn() {
        World lane = Fixtures.room(Fixtures.box(4, 0.88, 4, 1.76, 0), Fixtures.box(4, 3.12, 4, 1.76, 0));
        try (Simulation simulation =
                simulate(lane, rover("shallow", 3.4, 2, 0, 3.4, 2), rover("deep", 2.6, 2, 0, 4.4, 2))) {
            arrivals(simulation);
        }
    }

    @Test
    void theFirstInRankLosesNoTimeToAPeerWithTheSameGoal() {
        Scenario.Entry first = rover("first", 1, 2, 0, 3, 2);
        double alone = total(Simulation.USUAL_SEARCH_TIME, Fixtures.room(), first);
        try (Simulation simulation = simulate(Fixtures.room(), first, rover("second", 5, 2, Math.PI, 3, 2))) {
            assertThat(simulation.run(sample -> {}).verdicts().get(0).time().orElseThrow())
                    .isLessThan(alone + 0.3);
        }
    }

    /** The robots of db-CBS's swap4, which turn slowly: alone, each needs 6.8 s. */
    @Test
    void fourOnARoundaboutFollowCloselyAndLoseUnderASecondEach() {
        Body body = new Body(List.of(Fixtures.box(0, 0, 0.5, 0.25, 0)));
        Limits limits = new Limits(0.5, 0.5, 1, 0.5, Double.POSITIVE_INFINITY);
        Scenario.Entry[] robots = new Scenario.Entry[4];
        for (int i = 0; i < robots.length; i++) {
            double yaw = i * Math.PI / 2;
            double x = 1.5 * Math.cos(yaw);
            double y = 1.5 * Math.sin(yaw);
            robots[i] = new Scenario.Entry(
                    new RobotSpec("r" + i, body, limits, Tuning.derive(body, limits), new Tolerance(0.05, 0.05)),
                    State.atRest(-x, -y, yaw),
                    new Goal(x, y, 0, yaw));
        }
        assertThat(total(Simulation.USUAL_SEARCH_TIME, new World(List.of(), null), robots))
                .isLessThan(4 * (6.8 + 1));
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
