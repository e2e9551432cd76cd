package io.clearway.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Flaws;
import io.clearway.adapter.sim.NetworkFaults;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.robot.mission.Cause;
import io.clearway.robot.mission.Event;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CampaignTest {
    private final List<Event> events = new ArrayList<>();

    private Trial.Result drive(World world, double startX, Goal goal, Flaws flaws, UnaryOperator<RobotSetup> amend) {
        Scenario scenario = new Scenario(
                "test",
                60,
                world,
                List.of(),
                List.of(new Scenario.Entry(Fixtures.rover("r"), State.atRest(startX, 2, 0), goal)),
                Optional.of(new Disturbance(0.001, 0.003, 0.05, List.of(), 0.1, 0, 0, true, flaws)),
                NetworkFaults.NONE);
        return new Trial(1, Course.Kind.DOOR, scenario).run(amend, (time, event) -> events.add(event));
    }

    @Test
    void aSliceOfTheCampaignArrivesUntouched() {
        assertThat(Campaign.run(Trial::of, 0, 24, UnaryOperator.identity()))
                .allMatch(result -> result.arrived() && !result.contact());
    }

    @Test
    void biasedPosesWouldHitANearGapSoTheRobotTakesTheWideOne() {
        // The gap ahead leaves 12 mm to each side, and a wide one is at the wall's end.
        World world = Fixtures.room(Fixtures.box(3, 0.934, 0.1, 1.868, 0), Fixtures.box(3, 2.732, 0.1, 1.2, 0));
        Flaws biased = new Flaws(new Point(0, 0.015), 0, 1, 0, 0, List.of());
        assertThat(drive(world, 2, Goal.at(4, 2), biased, UnaryOperator.identity()))
                .matches(result -> result.arrived() && result.clearance() > 0.02);
        assertThat(drive(world, 2, Goal.at(4, 2), biased, Remedy.FLOOR.turnedOff())
                        .contact())
                .isTrue();
    }

    @Test
    void theOnlyWayIsTakenWithoutTheReserveAndTheRobotSaysSo() {
        assertThat(drive(Fixtures.door(0.27, 0.1, 0), 2, Goal.at(4, 2), Flaws.NONE, UnaryOperator.identity()))
                .matches(result -> result.arrived() && !result.contact());
        assertThat(events).anyMatch(event -> event.why().code() == Cause.TIGHT_WAY);
    }

    private Stream<Trial.Result> stallsBeforeAWall(UnaryOperator<RobotSetup> amend) {
        return DoubleStream.of(1.3, 1.6, 1.9, 2.2)
                .mapToObj(at -> new Flaws(new Point(-0.015, 0), 0, 1, 0, 0, List.of(new Span(at, at + 0.19))))
                .map(flaws -> drive(Fixtures.room(), 4.9, new Goal(5.815, 2, 0, 0), flaws, amend));
    }

    @Test
    void theSpeedTowardAWallLeavesRoomForAStall() {
        assertThat(stallsBeforeAWall(UnaryOperator.identity()))
                .allMatch(result -> result.arrived() && !result.contact());
        assertThat(stallsBeforeAWall(Remedy.STALL.turnedOff()).anyMatch(Trial.Result::contact))
                .isTrue();
    }
}
