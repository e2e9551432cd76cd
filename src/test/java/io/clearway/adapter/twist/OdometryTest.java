package io.clearway.adapter.twist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.adapter.base.BusHandOver.Answer;
import io.clearway.core.input.BadInput;
import io.clearway.robot.io.Clock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OdometryTest {
    /** A circle of 0.5 m radius. With a track of 0.2 m the wheels go at 0.4 and 0.6 m/s. */
    private static final String TWIST = "\"twist\": {\"twist\": {\"linear\": {\"x\": 0.5}, \"angular\": {\"z\": 1}}}";

    private double now;
    private final Odometry odometry = new Odometry(
            new Clock() {
                @Override
                public double now() {
                    return now;
                }

                @Override
                public double wall() {
                    return 0;
                }
            },
            0.2);

    private Answer take(String more) {
        return odometry.take(("{" + TWIST + more + "}").getBytes(UTF_8));
    }

    private static String poseAt(double yaw) {
        return ", \"pose\": {\"pose\": {\"position\": {\"x\": %s, \"y\": %s}, \"orientation\": {\"z\": %s, \"w\": %s}}}"
                .formatted(0.5 * Math.sin(yaw), -0.5 * Math.cos(yaw), Math.sin(yaw / 2), Math.cos(yaw / 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"with poses", "without", "with poses that are reset"})
    void tenSecondsOnACircleRollEachWheelItsArc(String kind) {
        Answer last = null;
        for (int message = 0; message <= 100; message++) {
            now = 0.1 * message;
            last = take(kind.equals("without") ? "" : poseAt(kind.endsWith("reset") && message > 30 ? now - 3 : now));
        }
        assertThat(last.leftTicks()).isCloseTo(4000, within(5.0));
        assertThat(last.rightTicks()).isCloseTo(6000, within(5.0));
        assertThat(last.rightRate()).isCloseTo(600, within(1e-6));
    }

    @Test
    void aMessageThatWasHeldUpIsAsOldAsItsStampSaysThoughTheClocksDiffer() {
        take(", \"header\": {\"stamp\": {\"sec\": 1700000000, \"nanosec\": 0}}");
        now = 0.5;
        assertThat(take(", \"header\": {\"stamp\": {\"secs\": 1700000000, \"nsecs\": 100000000}}")
                        .time())
                .isCloseTo(0.1, within(1e-3));
    }

    @Test
    void aMessageOfAnotherShapeSaysWhatIsMissing() {
        assertThatThrownBy(() -> odometry.take("{\"twist\": {\"linear\": {}}}".getBytes(UTF_8)))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("'twist' is missing");
    }
}
