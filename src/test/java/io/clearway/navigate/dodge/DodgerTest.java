package io.clearway.navigate.dodge;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.SeenGround;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

class DodgerTest {
    private static final RobotSpec SPEC = RobotSpec.withDefaults("r", Fixtures.ROVER_BODY, new Limits(2, 2, 3, 3, 8));
    private static final World OPEN = new World(List.of(), null);
    private static final double RADIUS = 0.3;

    private static SeenGround allSeen() {
        long[] bits = new long[256 * 256 / Long.SIZE];
        Arrays.fill(bits, -1);
        return new SeenGround(0.2, -128, -128, 256, bits);
    }

    private static Route alongX() {
        double[][] ends = {State.atRest(0, 0, 0), State.atRest(20, 0, 0)};
        ends[0][SPEED] = ends[1][SPEED] = 2;
        return new Route(new double[] {0, 10}, ends, SPEC.radius());
    }

    private static Route choice(Dodger dodger, double time, double[] state, Mover mover) {
        return dodger.choose(
                        new Dodger.Scene(time, state, 0, 1, List.of(mover), List.of(), allSeen(), () -> OPEN),
                        Optional.of(new Dodger.Progress(alongX(), Math.max(0, state[X] / 2), false)))
                .orElseThrow();
    }

    /** The least gap of a robot that drives as the dodger says, and learns of a turn 0.2 s late. */
    private static double leastGap(DoubleFunction<Mover> truth) {
        Dodger dodger = new Dodger(SPEC, true);
        double[] state = alongX().state(0);
        double least = Double.POSITIVE_INFINITY;
        for (double time = 0; time < 5; time += Rollout.STEP) {
            Mover now = truth.apply(time);
            least = Math.min(least, Math.hypot(now.x() - state[X], now.y() - state[Y]) - RADIUS - SPEC.radius());
            state = choice(dodger, time, state, truth.apply(time - 0.2)).state(1);
        }
        return least;
    }

    /** It comes the other way, a metre to the left, and turns square across the route at a time. */
    private static DoubleFunction<Mover> oncoming(double speed, double turnsAt) {
        return time -> time < turnsAt
                ? new Mover(1, time, 9 - speed * time, 1, -speed, 0, RADIUS)
                : new Mover(1, time, 9 - speed * turnsAt, 1 - speed * (time - turnsAt), 0, -speed, RADIUS);
    }

    @Test
    void aFastThingMissesTheRobotWheneverItSwerves() {
        for (double turnsAt = 1; turnsAt < 3; turnsAt += 0.1) {
            assertThat(leastGap(oncoming(1.8, turnsAt)))
                    .as("at %.1f s", turnsAt)
                    .isPositive();
        }
    }

    @Test
    void aSlowThingGetsASmallerBerthThanAFastOne() {
        assertThat(leastGap(oncoming(0.4, 9))).isLessThan(leastGap(oncoming(1.8, 9)) - 0.3);
    }

    @Test
    void aRobotThatCannotSeeBehindBacksAwayLess() {
        assertThat(backing(false)).isLessThan(0.8 * backing(true));
    }

    /** The metres that a robot at rest would back, summed over walkers who come at it from several places. */
    private static double backing(boolean seesBehind) {
        double sum = 0;
        for (double distance = 1.5; distance < 4; distance += 0.25) {
            Mover walker = new Mover(1, 0, distance, 0, -1.2, 0, RADIUS);
            Route route = choice(new Dodger(SPEC, seesBehind), 0, State.atRest(0, 0, 0), walker);
            for (int node = 0; node < route.size(); node++) {
                sum += Math.max(0, -route.state(node)[SPEED]) * Rollout.STEP;
            }
        }
        return sum;
    }

    @Test
    void aVelocityThatHasJustChangedIsDoubtedUntilItSettles() {
        Steadiness steadiness = new Steadiness();
        List<Mover> turned = List.of(new Mover(1, 0, 0, 0, 0, 1, RADIUS));
        assertThat(steadiness.changes(List.of(new Mover(1, 0, 0, 0, 1, 0, RADIUS)), 0))
                .containsExactly(0);
        assertThat(steadiness.changes(turned, 0.1)[0]).isBetween(0.5, Math.sqrt(2));
        assertThat(steadiness.changes(turned, 1.1)[0]).isLessThan(0.05);
    }
}
