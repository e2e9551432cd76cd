package io.clearway.adapter.pi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.api.Test;

class EvdevEncoderTest {
    /** Events as the kernel writes them, from milliseconds, type, code and value for each. */
    static byte[] events(int... fields) {
        ByteBuffer bytes = ByteBuffer.allocate(6 * fields.length).order(ByteOrder.nativeOrder());
        for (int i = 0; i < fields.length; i += 4) {
            bytes.putLong(0)
                    .putLong(1000L * fields[i])
                    .putShort((short) fields[i + 1])
                    .putShort((short) fields[i + 2])
                    .putInt(fields[i + 3]);
        }
        return bytes.array();
    }

    private static long count(int... fields) {
        EvdevEncoder encoder = new EvdevEncoder();
        assertThatThrownBy(() -> encoder.consume(new ByteArrayInputStream(events(fields))))
                .isInstanceOf(java.io.EOFException.class);
        return encoder.ticks();
    }

    @Test
    void countsWholeReportsInBothDirections() {
        assertThat(count(1, 2, 0, 5, 1, 0, 0, 0, 2, 2, 0, -2, 2, 0, 0, 0, 3, 2, 0, 100))
                .isEqualTo(3);
    }

    @Test
    void bridgesAnOverflowAtTheLastRateAndIgnoresItsBrokenReport() {
        assertThat(count(50, 2, 0, 50, 50, 0, 0, 0, 80, 0, 3, 0, 80, 2, 0, 999, 80, 0, 0, 0))
                .isEqualTo(80);
    }
}
