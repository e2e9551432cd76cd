package io.clearway.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.StepMeter;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SeeingTest {
    private static final double PERIOD = 0.05;
    private static final double ANGLE_STEP = -2 * Math.PI / 240;
    /** The crate is behind a screen from the start, so the first route leads through it. */
    private static final World ROOM =
            Fixtures.room(Fixtures.box(2, 2, 0.1, 0.5, 0), Fixtures.box(3.5, 2.2, 0.4, 1.2, 0));

    private final Navigator navigator = Navigator.builder(List.of(Shape.box(0, 0, 0.3, 0.24, 0)), 0.6, 0.8, 1.5)
            .lidar(0, 0, 1, 0.05, 8, 0.005)
            .build();
    private final double[] pose = State.atRest(1, 2, 0);
    private long allocated;
    private int steps;

    @AfterEach
    void close() {
        navigator.close();
    }

    private Navigator.Status step(boolean scanning) {
        navigator.setPose(pose[State.X], pose[State.Y], pose[State.YAW]);
        if (scanning && steps++ % 2 == 0) {
            navigator.setScan(
                    0,
                    ANGLE_STEP,
                    0,
                    IntStream.range(0, 240)
                            .mapToDouble(beam -> pose[State.YAW] + 1 + beam * ANGLE_STEP)
                            .map(angle -> ROOM.cast(pose[State.X], pose[State.Y], Math.cos(angle), Math.sin(angle), 8))
                            .toArray());
        }
        double speedBefore = navigator.speed();
        long before = StepMeter.allocated();
        Navigator.Status status = navigator.step();
        allocated += StepMeter.allocated() - before;
        double heading = pose[State.YAW] + PERIOD * navigator.turnRate() / 2;
        double advance = PERIOD * (speedBefore + navigator.speed()) / 2;
        pose[State.X] += advance * Math.cos(heading);
        pose[State.Y] += advance * Math.sin(heading);
        pose[State.YAW] += PERIOD * navigator.turnRate();
        assertThat(Fixtures.clearance(ROOM, Fixtures.ROVER_BODY, pose)).isPositive();
        return status;
    }

    @Test
    void aRobotThatIsToldOfNothingGoesRoundWhatItSees() throws NoRouteException {
        navigator.setPose(1, 2, 0);
        navigator.goTo(5, 2);
        Navigator.Status status = step(true);
        for (; status != Navigator.Status.ARRIVED && steps < 1500; status = step(true)) {
            if (status == Navigator.Status.STALLED) {
                navigator.goTo(5, 2);
            }
        }
        assertThat(status).isEqualTo(Navigator.Status.ARRIVED);
    }

    @Test
    void itMovesOnlyOnFreshScansAndStepsWithoutGarbage() throws Exception {
        navigator.setPose(1, 2, 0);
        navigator.goTo(1, 0.5);
        assertThat(Stream.generate(() -> step(false)).limit(20)).containsOnly(Navigator.Status.BRAKING);
        assertThat(pose[State.YAW]).isZero();
        Fixtures.assertAllocatesNothing(() -> {
            allocated = 0;
            IntStream.range(0, 4).forEach(i -> step(true));
            return allocated;
        });
        assertThat(step(true)).isEqualTo(Navigator.Status.DRIVING);
        assertThat(Stream.generate(() -> step(false)).limit(40).toList()).endsWith(Navigator.Status.BRAKING);
        assertThat(navigator.speed()).isZero();
        assertThat(Stream.generate(() -> step(true)).limit(4).toList()).endsWith(Navigator.Status.DRIVING);
    }

    @Test
    void aScanThatMakesNoSenseIsRefused() {
        navigator.setPose(1, 2, 0);
        assertThatThrownBy(() -> navigator.setScan(0, 0.1, 0, 1)).hasMessageContaining("2 to 4096");
        assertThatThrownBy(() -> navigator.setScan(0, Double.NaN, 0, 1, 1)).hasMessageContaining("finite");
    }
}
