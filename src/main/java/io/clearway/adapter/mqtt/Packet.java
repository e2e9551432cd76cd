package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** An MQTT 3.1.1 packet, understood only as far as it takes to find its strings. */
final class Packet {
    private static final int CONNECT = 1;
    private static final int PUBLISH = 3;
    private static final int SUBSCRIBE = 8;
    private static final int UNSUBSCRIBE = 10;
    /** Bytes before a CONNECT's first field: the protocol's name and level, the flags and the keep-alive. */
    private static final int CONNECT_HEAD = 10;

    private static final int CONNECT_FLAGS_AT = 7;
    private static final int HAS_WILL = 0x04;
    private static final int PACKET_ID_BYTES = 2;
    /** The type, and at most four bytes of length. */
    private static final int LONGEST_HEAD = 5;

    private final byte first;
    private final byte[] body;

    private Packet(byte first, byte[] body) {
        this.first = first;
        this.body = body;
    }

    /** Reads a whole packet, and keeps at most {@code limit} bytes of its body. */
    static Packet read(DataInputStream in, int limit) throws IOException {
        byte first = in.readByte();
        int length = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
            if (shift > 21) {
                throw new IOException("not an MQTT packet");
            }
            next = in.readUnsignedByte();
            length |= (next & 0x7F) << shift;
        }
        byte[] body = new byte[Math.min(length, limit)];
        in.readFully(body);
        in.skipNBytes(length - body.length);
        return new Packet(first, body);
    }

    /** A packet from the broker, as Paho is to see it. */
    Packet masked() throws IOException {
        return type() == PUBLISH ? withStrings(wire -> Masks.ofWire(wire).getBytes(UTF_8)) : this;
    }

    /** A packet from Paho, as the broker is to see it. */
    Packet unmasked() throws IOException {
        return withStrings(masked -> Masks.toWire(new String(masked, UTF_8)));
    }

    private int type() {
        return (first & 0xFF) >> 4;
    }

    private Packet withStrings(UnaryOperator<byte[]> change) throws IOException {
        Rewrite rewrite = new Rewrite();
        if (type() == PUBLISH) {
            rewrite.string(change);
        } else if (type() == SUBSCRIBE || type() == UNSUBSCRIBE) {
            rewrite.copy(PACKET_ID_BYTES);
            while (rewrite.unfinished()) {
                rewrite.string(change);
                rewrite.copy(type() == SUBSCRIBE ? 1 : 0);
            }
        } else if (type() == CONNECT) {
            rewrite.copy(CONNECT_HEAD);
            rewrite.string(change);
            if ((body[CONNECT_FLAGS_AT] & HAS_WILL) != 0) {
                rewrite.string(change);
                // The will's payload is bytes, and no text.
                rewrite.string(UnaryOperator.identity());
            }
            while (rewrite.unfinished()) {
                rewrite.string(change);
            }
        }
        return rewrite.result();
    }

    /** The packet's bytes on the wire. */
    ByteBuffer encoded() {
        ByteBuffer out = ByteBuffer.allocate(LONGEST_HEAD + body.length).put(first);
        int rest = body.length;
        do {
            out.put((byte) ((rest & 0x7F) | (rest > 0x7F ? 0x80 : 0)));
            rest >>= 7;
        } while (rest > 0);
        return out.put(body).flip();
    }

    /** Copies the body field by field. */
    private final class Rewrite {
        private final ByteArrayOutputStream done = new ByteArrayOutputStream();
        private int at;
        private boolean changed;

        boolean unfinished() {
            return at < body.length;
        }

        void copy(int count) throws IOException {
            done.writeBytes(take(count));
        }

        void string(UnaryOperator<byte[]> change) throws IOException {
            byte[] old = take(ByteBuffer.wrap(take(Short.BYTES)).getChar());
            byte[] fresh = change.apply(old);
            changed |= !Arrays.equals(old, fresh);
            done.write(fresh.length >> Byte.SIZE);
            done.write(fresh.length);
            done.writeBytes(fresh);
        }

        Packet result() {
            if (!changed) {
                return Packet.this;
            }
            done.write(body, at, body.length - at);
            return new Packet(first, done.toByteArray());
        }

        private byte[] take(int count) throws IOException {
            if (count > body.length - at) {
                throw new IOException("an MQTT packet ends in the middle of a field");
            }
            at += count;
            return Arrays.copyOfRange(body, at - count, at);
        }
    }
}
