package io.clearway.adapter.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class PacketSieveTest {
    @Test
    void anOversizedPacketIsCutDownAndTheNextIsIntact() throws IOException {
        // 200 is C8 01 and 130 is 82 01 in MQTT's length code.
        ByteBuffer stream = ByteBuffer.allocate(207)
                .put(new byte[] {0x30, (byte) 0xC8, 1, 0, 1, 't'})
                .position(203)
                .put(new byte[] {0x40, 2, 8, 9});
        byte[] expected = ByteBuffer.allocate(137)
                .put(new byte[] {0x30, (byte) 0x82, 1, 0, 1, 't'})
                .position(133)
                .put(new byte[] {0x40, 2, 8, 9})
                .array();
        assertThat(new PacketSieve(new ByteArrayInputStream(stream.array()), 130).readNBytes(137))
                .isEqualTo(expected);
    }
}
