package io.clearway.navigate.control;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.SeenGround;
import io.clearway.core.motion.Sensed;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

/** The safety check alone: no route limit, barrier row or manoeuvre helps it here. */
class SensedCheckTest {
    private static final double PERIOD = 0.05;
    private static final RobotSpec ROVER = Fixtures.rover("r");

    /** All the ground from the origin up to so many metres in x and y. */
    private static SeenGround seenUpTo(int metres) {
        int side = 16 * metres;
        long[] bits = new long[side * side / Long.SIZE];
        Arrays.fill(bits, -1);
        return new SeenGround(1.0 / 16, 0, 0, side, bits);
    }

    /** The states of a drive from (1, 2) to (5, 2), one each period. */
    private static List<double[]> drive(SeenGround ground, DoubleFunction<Mover[]> movers) {
        World world = Fixtures.room();
        double[] state = State.atRest(1, 2, 0);
        Surroundings surroundings = new Surroundings(world);
        List<double[]> states = new ArrayList<>();
        try (Controller controller = new Controller(ROVER, PERIOD)) {
            controller.follow(
                    ((RouteResult.Found) RoutePlanner.plan(RouteRequest.alone(ROVER, world, state, Goal.at(5, 2))))
                            .route());
            for (int step = 0; step < 240; step++) {
                states.add(state.clone());
                surroundings.now = step * PERIOD;
                surroundings.sensed = new Sensed(ground, movers.apply(surroundings.now), 1);
                controller.step(state, surroundings);
                State.copy(controller.next(), state);
            }
        }
        return states;
    }

    private static DoubleFunction<Mover[]> walking(double x, double y, double vx, double vy) {
        return time -> new Mover[] {new Mover(1, time, x + vx * time, y + vy * time, vx, vy, 0.25)};
    }

    @Test
    void theBodyStopsAtTheEdgeOfWhatWasSeen() {
        double farthest = drive(seenUpTo(3), time -> new Mover[0]).stream()
                .mapToDouble(state -> state[X])
                .max()
                .orElseThrow();
        assertThat(farthest + 0.15).isBetween(2.9, 3.005);
    }

    @Test
    void itNeverDrivesIntoSomeoneWhoCrossesItsWay() {
        for (double lead = 3; lead < 5; lead += 0.2) {
            DoubleFunction<Mover[]> walker = walking(3, 2 - lead, 0, 1);
            List<double[]> states = drive(seenUpTo(6), walker);
            for (int step = 0; step < states.size(); step++) {
                double[] state = states.get(step);
                Mover mover = walker.apply(step * PERIOD)[0];
                double gap =
                        ROVER.body().at(state[X], state[Y], state[YAW]).get(0).distanceToPoint(mover.x(), mover.y(), 0);
                assertThat(State.resting(state) || gap > mover.radius() || mover.x() < state[X])
                        .as("lead %.1f, step %d", lead, step)
                        .isTrue();
            }
            assertThat(states.get(states.size() - 1)[X]).isGreaterThan(4.9);
        }
    }

    @Test
    void itDoesNotStopForSomeoneCloseBehind() {
        List<double[]> followed = drive(
                seenUpTo(6),
                time -> time < 1 || time > 5
                        ? new Mover[0]
                        : walking(0.3, 2, 0.6, 0).apply(time));
        List<double[]> alone = drive(seenUpTo(6), time -> new Mover[0]);
        assertThat(followed.get(100)).isEqualTo(alone.get(100));
    }
}
