package io.clearway.app.bringup;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Tracker;
import io.clearway.core.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CalibrationTest {
    /** A robot whose parameters the calibration is not told. */
    private static final class HiddenRobot implements Rig {
        final Random random;
        final double[] motorSigns;
        final double[] encoderSigns;
        final double deadband;
        final double topSpeed;
        final double lag;
        final double track;
        final double ticksPerMetre;
        final double[] speeds = new double[2];
        final double[] travels = new double[2];
        final double[] truth = new double[State.SIZE];
        final Tracker tracker;
        boolean tracked = true;
        boolean swapped;
        double farthest;
        int step;

        HiddenRobot(long seed, boolean encoders) {
            random = Fixtures.random(seed);
            motorSigns = random.doubles(2, -1, 1).map(Math::signum).toArray();
            encoderSigns = random.doubles(2, -1, 1).map(Math::signum).toArray();
            deadband = random.nextDouble(0.08, 0.35);
            topSpeed = random.nextDouble(0.3, 1);
            lag = random.nextDouble(0.06, 0.3);
            track = random.nextDouble(0.12, 0.3);
            ticksPerMetre = encoders ? random.nextDouble(3000, 9000) : 0;
            tracker = new Tracker(new Disturbance(0.003, 0.01, 0.08, List.of(), 0, 0, 0), seed);
        }

        @Override
        public Reading step(double left, double right) {
            for (int part = 0; part < 10; part++) {
                for (int wheel = 0; wheel < 2; wheel++) {
                    double duty = motorSigns[wheel] * ((wheel == 0) != swapped ? left : right);
                    speeds[wheel] +=
                            (topSpeed * Math.signum(duty) * Math.max(0, Math.abs(duty) - deadband) / (1 - deadband)
                                            - speeds[wheel])
                                    * 0.001
                                    / lag;
                    travels[wheel] += 0.001 * speeds[wheel];
                }
                truth[X] += 0.0005 * (speeds[0] + speeds[1]) * Math.cos(truth[YAW]);
                truth[Y] += 0.0005 * (speeds[0] + speeds[1]) * Math.sin(truth[YAW]);
                truth[YAW] += 0.001 * (speeds[1] - speeds[0]) / track;
            }
            farthest = Math.max(farthest, Math.hypot(truth[X], truth[Y]));
            tracker.observe(++step * 0.01, State.pose(truth));
            return new Reading(
                    step * 0.01,
                    encoderSigns[0] * Math.rint(travels[0] * ticksPerMetre),
                    encoderSigns[1] * Math.rint(travels[1] * ticksPerMetre));
        }

        @Override
        public List<PoseFeed.Fix> poses() {
            List<PoseFeed.Fix> fixes = new ArrayList<>();
            tracker.deliver(
                    step * 0.01,
                    seen -> fixes.add(new PoseFeed.Fix(
                            seen.pose().x(), seen.pose().y(), seen.pose().yaw(), seen.stamp(), 0.08)));
            return tracked ? fixes : List.of();
        }

        @Override
        public boolean ask(String question) {
            return travels[question.contains("left") ? 0 : 1] > 0;
        }

        void assertFound(Map<String, Object> found) {
            assertThat(found)
                    .containsEntry("invert_left", motorSigns[0] < 0)
                    .containsEntry("invert_right", motorSigns[1] < 0);
            if (ticksPerMetre > 0) {
                assertThat(found)
                        .containsEntry("invert_left_encoder", encoderSigns[0] < 0)
                        .containsEntry("invert_right_encoder", encoderSigns[1] < 0);
            }
            Map.of("deadband", deadband, "top_speed", topSpeed, "lag", lag)
                    .forEach((key, truth) -> assertWithinATenth(found, key, truth));
            assertThat(farthest).isLessThan(0.8);
        }
    }

    private static void assertWithinATenth(Map<String, Object> found, String key, double truth) {
        assertThat(((Number) found.get(key)).doubleValue()).as(key).isCloseTo(truth, within(0.1 * truth));
    }

    @Property(tries = 40, seed = "1")
    void withPosesItFindsEverythingWithinATenth(@ForAll long seed, @ForAll boolean encoders) {
        HiddenRobot robot = new HiddenRobot(seed, encoders);
        Map<String, Object> found = new Calibration(robot, encoders ? 1000 : 0, 0.5, true, line -> {}).run();
        robot.assertFound(found);
        assertWithinATenth(found, "track", robot.track);
        if (encoders) {
            assertWithinATenth(found, "ticks_per_metre", robot.ticksPerMetre);
        }
    }

    @Property(tries = 20, seed = "2")
    void withEncodersAloneItAsksForTheDirections(@ForAll long seed) {
        HiddenRobot robot = new HiddenRobot(seed, true);
        robot.tracked = false;
        Map<String, Object> found = new Calibration(robot, robot.ticksPerMetre, robot.track, false, line -> {}).run();
        robot.assertFound(found);
        assertThat(found).doesNotContainKey("track");
    }

    @Test
    void swappedMotorsAreNamed() {
        HiddenRobot robot = new HiddenRobot(1, false);
        robot.swapped = true;
        assertThatThrownBy(new Calibration(robot, 0, 0.2, true, line -> {})::run)
                .hasMessageContaining("swap left and right");
    }
}
