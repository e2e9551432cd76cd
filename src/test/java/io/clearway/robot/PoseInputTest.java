package io.clearway.robot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Json;
import io.clearway.robot.io.Clock;
import io.clearway.robot.protocol.PoseFormat;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.protocol.Topics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoseInputTest {
    private double now = 100;
    private final Clock clock = new Clock() {
        @Override
        public double now() {
            return now;
        }

        @Override
        public double wall() {
            return 1.8e9 + now;
        }
    };

    private static PoseFormat.Stamped read(String json) {
        return PoseFormat.read(Json.parse(json.replace('\'', '"').getBytes(UTF_8)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'x': 1, 'y': 2, 'yaw': 1.5707963, 't': 7.5, 'quality': 'good'}",
                "{'header': {'stamp': {'sec': 7, 'nanosec': 500000000}}, 'pose': {'position': {'x': 1, 'y': 2, 'z': 0}, 'orientation': {'x': 0, 'y': 0, 'z': 0.7071, 'w': 0.7071}}}",
                "{'header': {'stamp': {'secs': 7, 'nsecs': 500000000}}, 'pose': {'pose': {'position': {'x': 1, 'y': 2}, 'orientation': {'x': 0, 'y': 0, 'z': -0.7071, 'w': -0.7071}}}}"
            })
    void flatAndRosPosesMeanTheSame(String json) {
        PoseFormat.Stamped measured = read(json);
        Pose pose = measured.pose();
        assertThat(new double[] {pose.x(), pose.y(), pose.yaw(), measured.stamp()})
                .containsExactly(new double[] {1, 2, Math.PI / 2, 7.5}, within(1e-6));
    }

    @Test
    void anEmptyQuaternionIsRefused() {
        assertThatThrownBy(
                        () -> read("{'position': {'x': 1, 'y': 2}, 'orientation': {'x': 0, 'y': 0, 'z': 0, 'w': 0}}"))
                .hasMessageContaining("unit quaternion");
    }

    @Test
    void aUnixStampGivesTheAgeAndNoStampGivesTheUsualDelay() {
        PoseTiming timing = new PoseTiming(clock, true, 0.03);
        assertThat(timing.timeOf(1.8e9 + 99.8)).isCloseTo(99.8, within(1e-6));
        assertThat(timing.timeOf(Double.NaN)).isCloseTo(99.97, within(1e-9));
        assertThatThrownBy(() -> timing.timeOf(1.8e9)).hasMessageContaining("100.00 s old");
    }

    @Test
    void aSendersOwnClockIsLinedUpByItsQuickestPose() {
        PoseTiming timing = new PoseTiming(clock, true, 0);
        timing.timeOf(5);
        now = 101.3;
        assertThat(timing.timeOf(6)).isCloseTo(101, within(1e-3));
    }

    @Test
    void aSendersClockThatWasPausedIsLinedUpAgainAfterAWhile() {
        PoseTiming timing = new PoseTiming(clock, true, 0);
        timing.timeOf(5);
        List<Double> ages = IntStream.range(1, 40)
                .mapToObj(i -> {
                    now = 110 + 0.1 * i;
                    return now - timing.timeOf(5 + 0.1 * i);
                })
                .toList();
        assertThat(ages.get(20)).isCloseTo(10, within(0.01));
        assertThat(ages.get(38)).isCloseTo(0, within(0.01));
    }

    @Test
    void anyNameStaysOneLevelOfATopic() {
        Topics topics = new Topics("a/b");
        assertThat(topics.of("<i>#1+%2F</i>", "state")).isEqualTo("clearway/a%2Fb/<i>%231%2B%252F<%2Fi>/state");
        assertThat(topics.parse(topics.of("<i>#1+%2F</i>", "cmd/goal")))
                .contains(new Topics.Address("<i>#1+%2F</i>", "cmd/goal"));
    }
}
