package io.clearway.navigate.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.core.geometry.Pose;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.Building;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanOdometerTest {
    private static final Building ROOM = new Building(4, 3, List.of(new Building.Block(3.5, 2.5, 4, 3)), 12);
    private static final Pose START = new Pose(2, 1.5, 0);
    private static final Pose MOUNT = new Pose(0.05, 0, 1);
    private static final int BEAMS = 450;
    private static final double MOTOR_LAG = 0.08;

    @ParameterizedTest
    @CsvSource({"3, 0.1", "-8, 0.1", "5, 0.18"})
    void followsARunAndASuddenSpinWithNoWheels(double topRate, double period) {
        ScanOdometer odometer = new ScanOdometer(MOUNT, (x, y) -> false);
        Random random = new Random(1);
        Pose truth = Pose.ORIGIN;
        double rate = 0;
        double dt = period / BEAMS;
        double time = 0;
        Optional<ScanOdometer.Sighting> seen = Optional.empty();
        while (time < 5) {
            Scan scan = new Scan();
            for (int beam = 0; beam < BEAMS; beam++) {
                time += dt;
                rate += ((time > 2 && time < 4 ? topRate : 0) - rate) * dt / MOTOR_LAG;
                truth = truth.then(new Pose(time > 0.5 && time < 1.5 ? 0.3 * dt : 0, 0, rate * dt));
                double angle = -2 * Math.PI * beam / BEAMS;
                scan.add(angle, ROOM.range(START.then(truth).then(MOUNT), angle) + 0.008 * random.nextGaussian(), time);
            }
            seen = odometer.step(scan);
        }
        assertThat(seen.orElseThrow().pose().distanceTo(truth)).isLessThan(0.004);
        assertThat(seen.orElseThrow().pose().yaw()).isCloseTo(truth.yaw(), within(0.005));
    }
}
