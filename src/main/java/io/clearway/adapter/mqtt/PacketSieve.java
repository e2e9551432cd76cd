package io.clearway.adapter.mqtt;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * An MQTT byte stream in which an oversized packet is cut down to a size that its reader will still refuse. Paho would
 * otherwise allocate up to 256 MB for it. The packet's head survives, so it is acknowledged as usual. Topics are
 * {@linkplain Masks masked}.
 */
final class PacketSieve extends InputStream {
    private final DataInputStream in;
    private final int limit;
    private ByteBuffer packet = ByteBuffer.allocate(0);

    PacketSieve(InputStream in, int limit) {
        this.in = new DataInputStream(new java.io.BufferedInputStream(in));
        this.limit = limit;
    }

    @Override
    public int read() throws IOException {
        fill();
        return packet.get() & 0xFF;
    }

    @Override
    public int read(byte[] out, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        fill();
        int count = Math.min(length, packet.remaining());
        packet.get(out, offset, count);
        return count;
    }

    private void fill() throws IOException {
        if (!packet.hasRemaining()) {
            packet = Packet.read(in, limit).masked().encoded();
        }
    }
}
