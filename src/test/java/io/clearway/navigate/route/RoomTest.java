package io.clearway.navigate.route;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.YAW;
import static io.clearway.navigate.route.RoutePlannerTest.route;
import static io.clearway.navigate.route.RoutePlannerTest.states;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RoomTest {
    private static final RobotSpec ROVER = Fixtures.rover("r");

    private static double leastClearance(RobotSpec spec, World world, double[] start, Goal goal) {
        return states(route(RouteRequest.alone(spec, world, start, goal)))
                .mapToDouble(state -> Fixtures.clearance(world, spec.body(), state))
                .min()
                .orElseThrow();
    }

    @Test
    void aCornerIsGivenRoomUnlessComfortIsOff() {
        World world = Fixtures.room(Fixtures.box(2, 2.6, 4, 2.8, 0));
        double[] start = State.atRest(1, 0.6, 0);
        assertThat(leastClearance(ROVER, world, start, Goal.at(5, 3.4))).isGreaterThan(0.3 * ROVER.radius());
        assertThat(leastClearance(ROVER.with(ROVER.tuning().withComfort(0)), world, start, Goal.at(5, 3.4)))
                .isBetween(ROVER.tuning().margin(), 0.02);
    }

    @Property(tries = 40, seed = "1")
    void threeQuartersOfTheRoomInADoorAreKeptFromAnyApproach(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        double spare = random.nextDouble(0.02, 0.06);
        World world = Fixtures.door(
                ROVER.body().width() + 2 * spare, random.nextDouble(0.02, 0.5), random.nextDouble(-0.4, 0.4));
        assertThat(leastClearance(
                        ROVER,
                        world,
                        State.atRest(1.5, random.nextDouble(0.5, 3.5), random.nextDouble(-3, 3)),
                        Goal.at(4.5, random.nextDouble(0.5, 3.5))))
                .isGreaterThan(0.75 * spare);
    }

    @Test
    void aDoorIsEnteredStraightAndSlowly() {
        Route route = route(
                RouteRequest.alone(ROVER, Fixtures.door(0.29, 0.1, 0), State.atRest(1.5, 0.7, 0), Goal.at(4.5, 3.3)));
        assertThat(states(route).filter(state -> Math.abs(state[X] - 3) < 0.17))
                .isNotEmpty()
                .allMatch(state -> Math.abs(state[YAW]) < 0.1
                        && state[SPEED] < 0.55 * ROVER.limits().speed());
    }

    @Test
    void theMiddleIsKeptWhenOneSideIsMadeOfManyPoints() {
        Stream<Convex> points = IntStream.range(0, 200).mapToObj(i -> Shapes.circle(2 + 0.01 * i, 2.16, 0.005));
        World world = Fixtures.room(Stream.concat(
                        points, Stream.of(Fixtures.box(3, 0.9225, 2, 1.845, 0), Fixtures.box(3, 3.1, 0.1, 1.87, 0)))
                .toArray(Convex[]::new));
        assertThat(leastClearance(ROVER, world, State.atRest(1, 1.5, 0), Goal.at(5, 2.5)))
                .isGreaterThan(0.8 * 0.035);
    }
}
