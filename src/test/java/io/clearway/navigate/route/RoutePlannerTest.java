package io.clearway.navigate.route;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Tolerance;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RoutePlannerTest {
    private static final RobotSpec ROVER = Fixtures.rover("r");

    static Route route(RouteRequest request) {
        RouteResult result = RoutePlanner.plan(request);
        assertThat(result).isInstanceOf(RouteResult.Found.class);
        return ((RouteResult.Found) result).route();
    }

    static Stream<double[]> states(Route route) {
        return DoubleStream.iterate(0, time -> time < route.duration(), time -> time + 0.02)
                .mapToObj(route::at);
    }

    @Property(tries = 25, seed = "1")
    void aDoorThreeCentimetresWiderThanTheRobotIsFoundAtAnyAngle(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        RobotSpec spec = Fixtures.anyRobot(random);
        World world =
                Fixtures.door(spec.body().width() + 0.03, random.nextDouble(0.01, 1), random.nextDouble(-0.6, 0.6));
        Route route = route(
                RouteRequest.alone(spec, world, State.atRest(0.7, 2.2, random.nextDouble(-3, 3)), Goal.at(5.3, 1.8)));
        assertThat(Goal.at(5.3, 1.8).holds(route.end(), spec.tolerance(), 1)).isTrue();
        assertThat(states(route))
                .allMatch(state -> Fixtures.clearance(world, spec.body(), state)
                        > 0.5 * spec.tuning().margin());
    }

    @Test
    void aDoorOneCentimetreTooNarrowIsNoWay() {
        assertThat(RoutePlanner.plan(
                        RouteRequest.alone(ROVER, Fixtures.door(0.23, 0.1, 0), State.atRest(1, 1, 0), Goal.at(5, 3))))
                .isEqualTo(new RouteResult.NoWay(
                        "no gap on the way to the goal is wide enough for the robot and its margin"));
    }

    @Test
    void aStraightRunTakesAboutTheLeastTimeThatTheLimitsAllow() {
        double least = 4 / 0.6 + 0.6 / 0.8;
        assertThat(route(RouteRequest.alone(ROVER, Fixtures.room(), State.atRest(1, 2, 0), Goal.at(5, 2)))
                        .duration())
                .isBetween(0.99 * least, 1.06 * least);
    }

    @Test
    void aCornerIsTakenWithoutStopping() {
        Route route = route(RouteRequest.alone(
                ROVER, Fixtures.room(Fixtures.box(2, 2.6, 4, 2.8, 0)), State.atRest(1, 0.6, 0), Goal.at(4.6, 3.4)));
        assertThat(DoubleStream.iterate(1, time -> time < route.duration() - 1, time -> time + 0.1)
                        .map(time -> route.at(time)[SPEED])
                        .min()
                        .orElseThrow())
                .isGreaterThan(0.4);
    }

    @Test
    void withoutAReverseGearItDrivesOnToWhereItCanTurn() {
        RobotSpec spec = ROVER.with(new Limits(0.6, 0, 0.8, 1.5, 4));
        Route route = route(RouteRequest.alone(
                spec,
                Fixtures.room(Fixtures.box(2, 0.92, 4, 1.84, 0), Fixtures.box(2, 3.08, 4, 1.84, 0)),
                State.atRest(3, 2, 0),
                Goal.at(1, 2)));
        assertThat(states(route)).allMatch(state -> state[SPEED] > -0.01).anyMatch(state -> state[X] > 4);
    }

    @Test
    void aShortSidewaysStepIsDrivenAndNotSlid() {
        RobotSpec spec =
                RobotSpec.withDefaults("r", Fixtures.BODIES.get(3), new Limits(1, 0, 1, 1, Double.POSITIVE_INFINITY));
        RobotSpec exact = new RobotSpec("r", spec.body(), spec.limits(), spec.tuning(), new Tolerance(0.02, 0.05));
        assertThat(states(route(
                        RouteRequest.alone(exact, Fixtures.room(), State.atRest(3, 2, 0), new Goal(3, 2.04, 0, 0)))))
                .anyMatch(state -> state[YAW] > 1);
    }

    @Test
    void itWaitsForTrafficToLeaveADoor() {
        Polygon doorway = (Polygon) Fixtures.box(3, 2, 0.6, 0.6, 0);
        Route route = route(new RouteRequest(
                ROVER,
                Fixtures.door(0.5, 0.1, 0),
                State.atRest(1, 2, 0),
                new RouteRequest.Reach(Goal.at(5, 2)),
                0,
                new Traffic(List.of(new Traffic.Occupancy(doorway, 0, 9)))));
        assertThat(route.at(8.5)[X]).isLessThan(2.7 - 0.12);
        assertThat(route.duration()).isLessThan(15);
    }

    @Test
    void aGoalThatLeavesNoMarginSaysSo() {
        RobotSpec exact = new RobotSpec("r", ROVER.body(), ROVER.limits(), ROVER.tuning(), new Tolerance(0.001, 0.05));
        assertThat(RoutePlanner.plan(RouteRequest.alone(
                                exact, Fixtures.room(), State.atRest(1, 2, 0), new Goal(5.848, 2, 0, 0)))
                        .toString())
                .contains("the goal leaves 2.8 mm of clearance");
    }

    @Test
    void anInterruptEndsTheSearchAndStaysSet() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> RoutePlanner.plan(RouteRequest.alone(
                            ROVER, Fixtures.door(0.5, 0.1, 0), State.atRest(1, 1, 0), Goal.at(5, 3))))
                    .isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    /** The longest distance driven backward in one go. */
    private static double reversed(Route route) {
        double longest = 0;
        double run = 0;
        for (double[] state : states(route).toList()) {
            run = state[SPEED] < 0 ? run - 0.02 * state[SPEED] : 0;
            longest = Math.max(longest, run);
        }
        return longest;
    }

    @Test
    void itBacksUpForAShortWayAndTurnsRoundForALongOne() {
        assertThat(reversed(route(
                        RouteRequest.alone(ROVER, Fixtures.room(), State.atRest(5, 2, 0), new Goal(4.7, 2, 0, 0)))))
                .isGreaterThan(0.25);
        for (double x : new double[] {4, 1}) {
            assertThat(reversed(route(
                            RouteRequest.alone(ROVER, Fixtures.room(), State.atRest(5, 2, 0), new Goal(x, 2, 0, 0)))))
                    .isLessThan(2 * ROVER.radius());
        }
    }

    @Test
    void itStillBacksOutOfADeadEndInWhichItCannotTurn() {
        World lane = Fixtures.room(Fixtures.box(4, 0.92, 4, 1.84, 0), Fixtures.box(4, 3.08, 4, 1.84, 0));
        assertThat(reversed(route(RouteRequest.alone(ROVER, lane, State.atRest(5.5, 2, 0), Goal.at(1, 1)))))
                .isGreaterThan(3);
    }

    @Test
    void gapsThatAreJustTooNarrowAreGivenUpForAFarOpening() {
        RobotSpec spec =
                RobotSpec.withDefaults("r", new Body(List.of(Fixtures.box(0.04, 0, 0.9, 0.59, 0))), ROVER.limits());
        World world = new World(
                List.of(
                        Fixtures.box(15, 1, 0.05, 2, 0),
                        Fixtures.box(15, 3.295, 0.05, 1.41, 0),
                        Fixtures.box(15, 16.295, 0.05, 23.41, 0)),
                new Box().include(0, 0, 0).include(30, 30, 0));
        assertThat(states(route(RouteRequest.alone(spec, world, State.atRest(12, 2.3, 0), Goal.at(18, 2.3)))))
                .anyMatch(state -> state[Y] > 28);
    }

    @Test
    void aGoalThatOverlapsTwoWallsIsMetWithinItsTolerance() {
        RobotSpec spec = new RobotSpec("r", ROVER.body(), ROVER.limits(), ROVER.tuning(), new Tolerance(0.1, 0.1));
        Goal goal = new Goal(5.89, 0.08, 0, 0);
        double[] end = route(RouteRequest.alone(spec, Fixtures.room(), State.atRest(1, 2, 0), goal))
                .end();
        assertThat(goal.holds(end, spec.tolerance(), 0.95)).isTrue();
        assertThat(Fixtures.clearance(Fixtures.room(), spec.body(), end))
                .isGreaterThan(spec.tuning().margin());
    }

    @Test
    void aGoalBeyondTheWallsSaysSo() {
        assertThat(RoutePlanner.plan(
                        RouteRequest.alone(ROVER, Fixtures.room(), State.atRest(1, 2, 0), Goal.at(50, 30))))
                .isEqualTo(new RouteResult.NoWay("the goal is outside the world's bounds"));
    }
}
