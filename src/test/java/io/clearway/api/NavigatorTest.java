package io.clearway.api;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NavigatorTest {
    private static Navigator rover() {
        return Navigator.builder(List.of(Shape.circle(0, 0, 0.2)), 0.5, 1, 1).build();
    }

    @Test
    void theExampleCompilesAndArrives() throws IOException, InterruptedException {
        Process example = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        "target/classes:target/lib/*",
                        "examples/Embed.java")
                .redirectErrorStream(true)
                .start();
        assertThat(new String(example.getInputStream().readAllBytes(), UTF_8)).endsWith("ARRIVED at 5.0, 3.0\n");
        assertThat(example.waitFor()).isZero();
    }

    @Test
    void noRouteComesWithItsReason() {
        try (Navigator navigator = rover()) {
            navigator.setObstacles(List.of(Shape.circle(2, 0, 0.5)));
            navigator.setPose(0, 0, 0);
            assertThatThrownBy(() -> navigator.goTo(2, 0))
                    .isInstanceOf(NoRouteException.class)
                    .hasMessageContaining("does not fit");
            assertThat(navigator.step()).isEqualTo(Navigator.Status.IDLE);
        }
    }

    @Test
    void aBadPoseBrakesAndARobotThatDoesNotMoveStalls() throws NoRouteException {
        try (Navigator navigator = rover()) {
            navigator.setPose(0, 0, 0);
            navigator.goTo(5, 0);
            IntStream.range(0, 6).forEach(step -> navigator.step());
            double before = navigator.speed();
            navigator.setPose(Double.NaN, 0, 0);
            assertThat(navigator.step()).isEqualTo(Navigator.Status.BRAKING);
            assertThat(navigator.speed()).isLessThan(before);
            navigator.setPose(0, 0, 0);
            assertThat(Stream.generate(navigator::step).limit(200).toList()).endsWith(Navigator.Status.STALLED);
        }
    }

    @Test
    void aSolidRobotClimbsOverAWall() throws NoRouteException {
        try (Navigator navigator = Navigator.builder(List.of(Shape.cuboid(0, 0, 0, 0.3, 0.2, 0.1, 0)), 0.5, 1, 1)
                .bounds(new double[] {-1, -1, -0.5}, new double[] {4, 1, 1.5})
                .gamma(0.3, 0.5)
                .build()) {
            navigator.setObstacles(List.of(Shape.cuboid(1.5, 0, 0, 0.1, 2, 1, 0)));
            double[] state = new double[State.SIZE];
            navigator.setPose(0, 0, 0, 0, 0);
            navigator.goTo3d(3, 0, 0);
            double highest = 0;
            for (int step = 0; step < 400 && navigator.step() != Navigator.Status.ARRIVED; step++) {
                double[] next = {0, 0, 0, 0, 0, navigator.speed(), navigator.turnRate(), navigator.pitchRate()};
                Dynamics.of(new Limits(1, 1, 1, 1, Double.POSITIVE_INFINITY), true)
                        .advance(state, next, 0.05);
                state = next;
                navigator.setPose(state[X], state[Y], state[Z], state[YAW], state[PITCH]);
                highest = Math.max(highest, state[Z]);
            }
            assertThat(navigator.step()).isEqualTo(Navigator.Status.ARRIVED);
            assertThat(highest).isGreaterThan(0.55);
            assertThatThrownBy(() -> navigator.setObstacles(List.of(Shape.circle(0, 0, 1))))
                    .hasMessageContaining("cannot be mixed");
        }
    }

    @Test
    void callsOfTheOtherDimensionAreRefused() {
        try (Navigator flat = rover();
                Navigator solid = Navigator.builder(List.of(Shape.cuboid(0, 0, 0, 0.3, 0.2, 0.1, 0)), 0.5, 1, 1)
                        .margin(0)
                        .build()) {
            assertThatThrownBy(() -> solid.goTo(1, 2, 3)).hasMessage("this robot is 3-D; call goTo3d");
            assertThatThrownBy(() -> solid.setPose(1, 2, 3)).hasMessageContaining("z, yaw, pitch");
            assertThatThrownBy(() -> flat.goTo3d(1, 2, 3)).hasMessage("this robot is 2-D; call goTo");
        }
    }

    @Test
    void aGoalInMillimetresIsRefusedWithoutASearch() {
        try (Navigator navigator = rover()) {
            navigator.setPose(0, 0, 0);
            assertThatThrownBy(() -> navigator.goTo(3000, 4000))
                    .hasMessageContaining("5000 m away, and the limit for this robot is 1000 m");
        }
    }
}
