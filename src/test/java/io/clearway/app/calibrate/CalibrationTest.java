package io.clearway.app.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.adapter.base.DriveModel.Response;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CalibrationTest {
    private static double number(Map<String, Object> found, String key) {
        return ((Number) found.get(key)).doubleValue();
    }

    private static void assertWithinATenth(Map<String, Object> found, String key, double truth) {
        assertThat(number(found, key)).as(key).isCloseTo(truth, within(0.1 * truth));
    }

    private static void assertFound(HiddenRobot robot, Map<String, Object> found) {
        for (Side side : Side.values()) {
            boolean inverted = robot.motorSigns[side == Side.LEFT ? 0 : 1] < 0;
            assertThat(found).containsEntry("invert_" + side.word(), inverted);
            if (robot.ticksPerMetre > 0) {
                assertThat(found)
                        .containsEntry(
                                "invert_" + side.word() + "_encoder",
                                robot.encoderSigns[side == Side.LEFT ? 0 : 1] < 0);
            }
            for (String way : List.of("_forward", "_backward")) {
                Response line = (Response) found.get(side.word() + way);
                double deadband = way.equals("_forward") != inverted ? robot.positiveDeadband : robot.deadband;
                assertThat(line.deadband())
                        .as(side + way)
                        .isCloseTo(deadband, within(robot.ticksPerMetre > 0 ? 0.01 : 0.03));
                assertThat(line.topSpeed()).as(side + way).isCloseTo(robot.topSpeed, within(0.1 * robot.topSpeed));
            }
        }
        assertWithinATenth(found, "lag", robot.lag);
        assertThat(number(found, "turn_duty")).isCloseTo(robot.turnDuty, within(0.1 * robot.turnDuty));
        assertThat(robot.farthest).isLessThan(0.8);
    }

    @Property(tries = 30, seed = "1")
    void withPosesItFindsEverythingWithinATenth(@ForAll long seed, @ForAll boolean encoders) {
        HiddenRobot robot = new HiddenRobot(seed, encoders);
        Map<String, Object> found = robot.calibrate();
        assertFound(robot, found);
        assertWithinATenth(found, "deadband", robot.deadband);
        assertWithinATenth(found, "track", robot.track);
        if (encoders) {
            assertWithinATenth(found, "ticks_per_metre", robot.ticksPerMetre);
        }
        assertThat(found).doesNotContainKey("pose_delay");
    }

    @Property(tries = 10, seed = "2")
    void withEncodersAloneItAsksForTheDirections(@ForAll long seed) {
        HiddenRobot robot = new HiddenRobot(seed, true);
        Calibration.Known known = new Calibration.Known(robot.ticksPerMetre, robot.track, 0, Optional.empty());
        Map<String, Object> found = new Calibration(robot, Optional.empty(), known, line -> {}).run();
        assertFound(robot, found);
        assertThat(found).doesNotContainKey("track");
    }

    @Property(tries = 10, seed = "3")
    void aDriverThatDecaysFastOneWayGetsALineForEachDirection(@ForAll long seed, @ForAll boolean encoders) {
        HiddenRobot robot = new HiddenRobot(seed, encoders);
        robot.positiveDeadband = (1 + robot.deadband) / 2;
        assertFound(robot, robot.calibrate());
    }

    @Property(tries = 10, seed = "4")
    void aSkidSteersDragIsToldFromItsDeadband(@ForAll long seed, @ForAll boolean encoders) {
        HiddenRobot robot = new HiddenRobot(seed, encoders);
        robot.turnDuty = 0.25;
        Map<String, Object> found = robot.calibrate();
        assertFound(robot, found);
        assertWithinATenth(found, "track", robot.track);
    }

    @Property(tries = 10, seed = "5")
    void theDelayOfUnstampedPosesIsFoundAndIsNotTakenForLag(@ForAll long seed, @ForAll boolean encoders) {
        HiddenRobot robot = new HiddenRobot(seed, encoders);
        robot.stamped = false;
        Map<String, Object> found = robot.calibrate();
        assertThat(number(found, "pose_delay")).isCloseTo(HiddenRobot.POSE_DELAY, within(encoders ? 0.01 : 0.02));
        assertThat(number(found, "lag")).isCloseTo(robot.lag, within(0.02));
    }

    @Test
    void thePushOfAnOffCentreMassIsNotTakenForADifferenceBetweenDirections() {
        HiddenRobot robot = new HiddenRobot(1, true);
        robot.push = -0.05 * robot.track * robot.track / robot.topSpeed;
        assertFound(robot, robot.calibrate());
    }

    @Test
    void swappedMotorsAndEncodersAreNamed() {
        for (double turnDuty : new double[] {0, 0.4}) {
            HiddenRobot motors = new HiddenRobot(1, false);
            motors.motorsSwapped = true;
            motors.turnDuty = turnDuty;
            assertThatThrownBy(motors::calibrate).hasMessageContaining("swap left and right in the config");
            HiddenRobot encoders = new HiddenRobot(1, true);
            encoders.encodersSwapped = true;
            encoders.turnDuty = turnDuty;
            assertThatThrownBy(encoders::calibrate)
                    .hasMessageContaining("encoder")
                    .hasMessageContaining("swap");
        }
    }
}
