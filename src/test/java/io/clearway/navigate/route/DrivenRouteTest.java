package io.clearway.navigate.route;

import static io.clearway.core.model.State.SPEED;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.control.Controller;
import io.clearway.navigate.control.Surroundings;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Routes as the controller drives them. */
class DrivenRouteTest {
    @Test
    void aRobotThatPlansAgainAndAgainAmongThousandsOfPointsKeepsGoing() {
        Random random = Fixtures.random(1);
        List<Convex> points = new ArrayList<>();
        for (int post = 0; post < 60; post++) {
            double x = random.nextDouble(2, 10);
            double y = random.nextDouble(-4, 4);
            for (int i = 0; i < 50; i++) {
                points.add(Shapes.circle(x + 0.15 * Math.cos(0.125 * i), y + 0.15 * Math.sin(0.125 * i), 0.01));
            }
        }
        World world = new World(points, null);
        RobotSpec spec = Fixtures.rover("r");
        double[] state = State.atRest(0, 0, 0);
        while (State.pose(state).x() < 10.5) {
            Route route = RoutePlannerTest.route(RouteRequest.alone(spec, world, state, Goal.at(12, 0)));
            state = route.at(1);
            assertThat(state[SPEED]).isGreaterThan(0.4 * spec.limits().speed());
            assertThat(Fixtures.clearance(world, spec.body(), state))
                    .isGreaterThan(2 * spec.tuning().margin());
        }
    }

    @Test
    void aRobotWhoseBrakingOutlastsItsHorizonTakesABendAtSpeed() {
        RobotSpec spec = RobotSpec.withDefaults(
                "r", new Body(List.of(Fixtures.box(0, 0, 0.9, 0.66, 0))), new Limits(1.5, 1.5, 0.2, 1, 0.5));
        World world = new World(
                List.of(Fixtures.box(8.5, 7.5, 17, 9, 0)),
                new Box().include(0, 0, 0).include(20, 12, 0));
        double[] state = State.atRest(2, 1.5, 0);
        RouteResult result = RoutePlanner.plan(RouteRequest.alone(spec, world, state, Goal.at(18.5, 10)));
        Surroundings surroundings = new Surroundings(world);
        try (Controller controller = new Controller(spec, 0.05)) {
            controller.follow(((RouteResult.Found) result).route());
            while (State.pose(state).y() < 4) {
                controller.step(state, surroundings);
                State.copy(controller.next(), state);
                assertThat(controller.stalled() || controller.finished()).isFalse();
                assertThat(State.pose(state).x() < 6 || state[SPEED] > 1).isTrue();
            }
        }
    }
}
