package io.clearway.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ViaTest {
    private double x;
    private double y;
    private double yaw;
    private double nearest = Double.POSITIVE_INFINITY;

    private Navigator.Status drive(Navigator navigator, int mostSteps) {
        Navigator.Status status = Navigator.Status.DRIVING;
        for (int step = 0; step < mostSteps && status != Navigator.Status.ARRIVED; step++) {
            double before = navigator.speed();
            navigator.setPose(x, y, yaw);
            status = navigator.step();
            double run = 0.05 * (before + navigator.speed()) / 2;
            double turn = 0.05 * navigator.turnRate();
            x += run * Math.cos(yaw + turn / 2);
            y += run * Math.sin(yaw + turn / 2);
            yaw += turn;
            nearest = Math.min(nearest, Math.hypot(x - 2, y - 2));
        }
        return status;
    }

    @Test
    void aRoundTripPassesItsPointsAlsoIfItIsSearchedAgainOnTheWay() throws NoRouteException {
        try (Navigator navigator = Navigator.builder(List.of(Shape.box(0, 0, 0.3, 0.24, 0)), 0.6, 0.8, 1.5)
                .build()) {
            navigator.setPose(0, 0, 0);
            navigator.via(2, 0);
            navigator.via(2, 2);
            navigator.goTo(0, 0);
            assertThat(drive(navigator, 40)).isEqualTo(Navigator.Status.DRIVING);
            navigator.goTo(0, 0);
            assertThat(drive(navigator, 600)).isEqualTo(Navigator.Status.ARRIVED);
            assertThat(nearest).isLessThan(0.2);
            assertThat(Math.hypot(x, y)).isLessThan(0.05);
        }
    }
}
