package io.clearway.robot.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.core.input.BadInput;
import io.clearway.core.scan.Scan;
import io.clearway.robot.io.Clock;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanMessagesTest {
    private static final double NONE = Scan.NO_RETURN;
    private static final String THREE = "'angle_min': -1, 'angle_increment': 1, 'ranges': [1, 2, 3]";

    private final Scan scan = new Scan();
    private final ScanMessages messages = new ScanMessages(
            new Clock() {
                @Override
                public double now() {
                    return 50;
                }

                @Override
                public double wall() {
                    return 2_000_000_000.5;
                }
            },
            true,
            scan::copyFrom);

    private void send(String fields) {
        messages.receive(("{" + fields + "}").replace('\'', '"').getBytes(UTF_8), false);
    }

    private double[] all(IntToDoubleFunction value) {
        return IntStream.range(0, scan.size()).mapToDouble(value).toArray();
    }

    @Test
    void aRosMessageGivesEachBeamItsAngleAndTime() {
        send(THREE + ", 'time_increment': 0.05, 'intensities': [], 'angle_max': 1,"
                + "'header': {'frame_id': 'laser', 'stamp': {'sec': 2000000000, 'nanosec': 200000000}}");
        assertThat(all(scan::angle)).containsExactly(-1, 0, 1);
        assertThat(all(scan::time)).containsExactly(new double[] {49.7, 49.75, 49.8}, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"'other': 0", "'t': 2000000000.5", "'t': 17"},
            quoteCharacter = '`')
    void aScanNeverEndsAfterItArrived(String stamp) {
        send(THREE + ", 'time_increment': 0.05, " + stamp);
        assertThat(all(scan::time)).containsExactly(new double[] {49.9, 49.95, 50}, within(1e-6));
    }

    @Test
    void aNegativeTimeStepReversesTheOrder() {
        send(THREE + ", 'time_increment': -0.05");
        assertThat(all(scan::range)).containsExactly(3, 2, 1);
        assertThat(all(scan::angle)).containsExactly(1, 0, -1);
    }

    @Test
    void eachWayOfWritingAnUnusualRangeMeansWhatRosSays() {
        send("'angle_min': 0, 'angle_increment': 0.1, 'range_min': 0.1, 'range_max': 8,"
                + "'ranges': [Infinity, 'inf', -Infinity, 8]");
        assertThat(all(scan::range)).containsExactly(NONE, NONE, 0.1, 8);
        assertThat(scan.reach()).isEqualTo(8);
    }

    @Test
    void anInvalidRangeIsNoProofOfFreeGround() {
        send("'angle_min': 0, 'angle_increment': 0.1, 'range_min': 0.1, 'range_max': 8,"
                + "'ranges': [null, 0, 9, NaN, 'nan', 0.05, -1]");
        assertThat(all(scan::range)).hasSize(7).containsOnly(Double.NaN);
        send("'angle_min': 0, 'angle_increment': 0.1, 'ranges': [null, 0]");
        assertThat(all(scan::range)).hasSize(2).containsOnly(Double.NaN);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'angle_min': 0, 'angle_increment': 1                                        | 'ranges' is missing
            'angle_min': 0, 'angle_increment': 1, 'ranges': []                          | 2 to 4096
            'angle_min': 0, 'angle_increment': 1, 'ranges': [1, [2]]                    | each range is a number
            'angle_min': -180, 'angle_increment': 1, 'ranges': [1, 2]                   | out of range
            'angle_min': NaN, 'angle_increment': 1, 'ranges': [1, 2]                    | out of range
            'angle_min': 0, 'angle_increment': 90, 'ranges': [1, 2]                     | radians
            'angle_min': 0, 'angle_increment': 1, 'ranges': [1, 2], 'time_increment': 5 | seconds
            'angle_min': 0, 'angle_increment': 1, 'ranges': [1, 2], 't': 1999999000     | lidar.stamps
            """)
    void aBadMessageIsRefusedWithItsReason(String fields, String reason) {
        assertThatThrownBy(() -> send(fields)).isInstanceOf(BadInput.class).hasMessageContaining(reason);
        assertThat(scan.size()).isZero();
    }

    @Test
    void retainedScansAndFloodsAreRefused() {
        assertThatThrownBy(() -> messages.receive(new byte[0], true)).hasMessageContaining("retain");
        assertThatThrownBy(() -> IntStream.range(0, 1000).forEach(i -> send(THREE)))
                .hasMessageContaining("too many");
    }
}
