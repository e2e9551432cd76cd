package io.clearway.core.motion;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW_RATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SweepTest {
    private static boolean proves(RobotSpec spec, World world, double[] from, double[] to, double dt, double margin) {
        spec.dynamics().advance(from, to, dt);
        Sweep sweep = new Sweep(spec.body(), spec.dynamics());
        sweep.begin(from, margin, Double.POSITIVE_INFINITY);
        return sweep.clear(world, from, to, dt);
    }

    @Property(tries = 400, seed = "1")
    void theVerdictMatchesDenseSamplingByJts(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        RobotSpec spec = Fixtures.anyRobot(random);
        World world = Fixtures.clutter(random);
        double[] from = Fixtures.freePose(random, world, spec.body(), 0.011);
        double[] to = new double[State.SIZE];
        for (double[] state : List.of(from, to)) {
            state[SPEED] = random.nextDouble(-2, 2);
            state[YAW_RATE] = random.nextDouble(-2, 2);
        }
        boolean proven = proves(spec, world, from, to, 0.3, 0.01);
        double[] between = new double[State.SIZE];
        double least = IntStream.rangeClosed(0, 100)
                .mapToDouble(i -> {
                    spec.dynamics().within(from, to, 0.3, i / 100.0, between);
                    return Fixtures.clearance(world, spec.body(), between);
                })
                .min()
                .orElseThrow();
        if (proven) {
            assertThat(least).isGreaterThan(0.01 - 1e-4);
        } else {
            assertThat(least).isLessThan(0.015);
        }
    }

    @Test
    void aThinWallBetweenTwoClearPosesIsSeen() {
        assertThat(proves(
                        Fixtures.rover("r"),
                        Fixtures.room(Fixtures.box(3, 2, 0.002, 2, 0)),
                        new double[] {2.5, 2, 0, 0, 0, 10, 0, 0},
                        new double[] {0, 0, 0, 0, 0, 10, 0, 0},
                        0.1,
                        0.005))
                .isFalse();
    }

    @Test
    void insideItsMarginABodyMayLeaveButNotGoFurtherIn() {
        double[] parked = State.atRest(0.151, 2, 0);
        assertThat(proves(
                        Fixtures.rover("r"),
                        Fixtures.room(),
                        parked,
                        new double[] {0, 0, 0, 0, 0, 0.04, 0, 0},
                        0.05,
                        0.005))
                .isTrue();
        assertThat(proves(
                        Fixtures.rover("r"),
                        Fixtures.room(),
                        parked,
                        new double[] {0, 0, 0, 0, 0, -0.004, 0, 0},
                        0.05,
                        0.005))
                .isFalse();
    }
}
