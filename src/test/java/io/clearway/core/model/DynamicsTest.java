package io.clearway.core.model;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Frame;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class DynamicsTest {
    private static Dynamics model(boolean spatial, boolean ramps) {
        return Dynamics.of(new Limits(2, 2, 1, 2, ramps ? 3 : Double.POSITIVE_INFINITY), spatial);
    }

    private static double[] anyState(Random random, boolean spatial) {
        double[] state = random.doubles(State.SIZE, -1.2, 1.2).toArray();
        if (!spatial) {
            state[Z] = state[PITCH] = state[PITCH_RATE] = 0;
        }
        return state;
    }

    @Test
    void steadyRatesGiveACircle() {
        double[] to = {0, 0, 0, 0, 0, 0.5, 1, 0};
        model(false, true).advance(new double[] {0, 0, 0, 0, 0, 0.5, 1, 0}, to, 0.1);
        assertThat(new double[] {to[X], to[Y], to[YAW]})
                .containsExactly(new double[] {0.5 * Math.sin(0.1), 0.5 * (1 - Math.cos(0.1)), 0.1}, within(1e-8));
    }

    @Property(tries = 400, seed = "1")
    void jacobiansMatchFiniteDifferencesAndTheirPattern(
            @ForAll long seed, @ForAll boolean spatial, @ForAll boolean ramps) {
        Random random = Fixtures.random(seed);
        Dynamics dynamics = model(spatial, ramps);
        double[] from = anyState(random, spatial);
        double[] to = anyState(random, spatial);
        DMatrixRMaj byState = new DMatrixRMaj(State.POSE_SIZE, State.SIZE);
        DMatrixRMaj byInput = new DMatrixRMaj(State.POSE_SIZE, State.SIZE);
        dynamics.linearise(from, to, 0.1, byState, byInput);
        int[] poses = IntStream.concat(IntStream.of(dynamics.axes()), IntStream.of(dynamics.angles()))
                .toArray();
        for (int entry : IntStream.concat(IntStream.of(poses), IntStream.of(dynamics.rates()))
                .toArray()) {
            for (int pose : poses) {
                assertThat(byState.get(pose, entry))
                        .isCloseTo(slope(dynamics, from, to, from, entry, pose), within(1e-7));
                assertThat(byInput.get(pose, entry))
                        .isCloseTo(entry >= SPEED ? slope(dynamics, from, to, to, entry, pose) : 0, within(1e-7));
                assertThat(Dynamics.couples(pose, entry)
                                || (byState.get(pose, entry) == 0 && byInput.get(pose, entry) == 0))
                        .isTrue();
            }
        }
    }

    private static double slope(Dynamics dynamics, double[] from, double[] to, double[] varied, int entry, int pose) {
        varied[entry] += 1e-6;
        dynamics.advance(from, to, 0.1);
        double high = to[pose];
        varied[entry] -= 2e-6;
        dynamics.advance(from, to, 0.1);
        varied[entry] += 1e-6;
        return (high - to[pose]) / 2e-6;
    }

    @Property(tries = 500, seed = "2")
    void noBodyPointTravelsOrBulgesBeyondTheBounds(@ForAll long seed, @ForAll boolean spatial, @ForAll boolean ramps) {
        Random random = Fixtures.random(seed);
        Dynamics dynamics = model(spatial, ramps);
        double[] from = anyState(random, spatial);
        double[] to = anyState(random, spatial);
        double[] arm = anyState(random, spatial);
        double radius = State.distance(arm, new double[3]);
        List<double[]> path = IntStream.rangeClosed(0, 20)
                .mapToObj(i -> {
                    double[] s = new double[State.SIZE];
                    dynamics.within(from, to, 0.2, i / 20.0, s);
                    Frame f = new Frame().set(0, 0, 0, s[YAW], s[PITCH]);
                    return new double[] {
                        s[X] + f.turnX(arm[X], arm[Y], arm[Z]),
                        s[Y] + f.turnY(arm[X], arm[Y], arm[Z]),
                        s[Z] + f.turnZ(arm[X], arm[Z])
                    };
                })
                .toList();
        assertThat(IntStream.range(0, 20)
                        .mapToDouble(i -> State.distance(path.get(i), path.get(i + 1)))
                        .sum())
                .isLessThanOrEqualTo(dynamics.travelBound(from, to, 0.2, radius));
        for (int i = 0; i <= 20; i++) {
            double share = i / 20.0;
            double[] chord = IntStream.range(0, 3)
                    .mapToDouble(axis -> (1 - share) * path.get(0)[axis] + share * path.get(20)[axis])
                    .toArray();
            assertThat(State.distance(path.get(i), chord))
                    .isLessThanOrEqualTo(dynamics.bulgeBound(from, to, 0.2, radius));
        }
    }
}
