package io.clearway.adapter.lidar;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** What a lidar would send from inside a room, packet by packet. */
public final class MadeStream {
    public static final double TURNS_PER_SECOND = 10;

    private final LidarModel model;
    private long sample;

    public MadeStream(LidarModel model) {
        this.model = model;
    }

    /** Walls 1 m ahead, 2 m to the left, 3 m behind and 1.5 m to the right, at an anticlockwise angle. */
    public static double wall(double angle) {
        double x = Math.cos(angle);
        double y = Math.sin(angle);
        return Math.min((x > 0 ? 1 : 3) / Math.abs(x), (y > 0 ? 2 : 1.5) / Math.abs(y));
    }

    /** When the last sample so far was taken. */
    public double time() {
        return (sample - 1.0) / model.figures().samplesPerSecond();
    }

    private double degrees(long index) {
        return index * 360 * TURNS_PER_SECOND / model.figures().samplesPerSecond() % 360;
    }

    private static double millimetres(double clockwiseDegrees) {
        return 1000 * wall(-Math.toRadians(clockwiseDegrees));
    }

    public byte[] seconds(double duration) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (double end = time() + duration; time() < end; ) {
            all.writeBytes(packet());
        }
        return all.toByteArray();
    }

    public byte[] packet() {
        ByteBuffer out = ByteBuffer.allocate(100).order(ByteOrder.LITTLE_ENDIAN);
        if (model.protocol() instanceof LdRobot) {
            ldRobot(out);
        } else if (model.protocol() instanceof RpLidar) {
            double angle = degrees(sample);
            out.put((byte) (15 << 2 | (angle < degrees(sample - 1) ? 1 : 2)));
            out.putShort(flagged(angle)).putShort((short) Math.round(4 * millimetres(angle)));
            sample++;
        } else {
            ydLidar(out);
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    private void ldRobot(ByteBuffer out) {
        out.put((byte) 0x54).put((byte) 0x2C).putShort((short) (360 * TURNS_PER_SECOND));
        out.putShort((short) Math.round(100 * degrees(sample)));
        for (int i = 0; i < 12; i++) {
            out.putShort((short) Math.round(millimetres(degrees(sample++)))).put((byte) 200);
        }
        out.putShort((short) Math.round(100 * degrees(sample - 1))).putShort((short) (1000 * time() % 30_000));
        // The CRC by its definition: the remainder of a polynomial division.
        byte[] padded = new byte[47];
        out.get(0, padded);
        BigInteger rest = new BigInteger(1, padded);
        while (rest.bitLength() > 8) {
            rest = rest.xor(BigInteger.valueOf(0x14D).shiftLeft(rest.bitLength() - 9));
        }
        out.put(rest.byteValue());
    }

    private void ydLidar(ByteBuffer out) {
        int count = 40;
        out.putShort((short) 0x55AA).put((byte) 0).put((byte) count);
        out.putShort(flagged(degrees(sample))).putShort(flagged(degrees(sample + count - 1)));
        out.putShort((short) 0);
        for (int i = 0; i < count; i++, sample++) {
            double range = 1000;
            for (int round = 0; round < 8; round++) {
                range = millimetres(
                        degrees(sample) + Math.toDegrees(Math.atan(21.8 * (155.3 - range) / (155.3 * range))));
            }
            out.putShort((short) Math.round(4 * range));
        }
        sealYdLidar(out);
    }

    static void sealYdLidar(ByteBuffer packet) {
        int check = 0;
        for (int at = 0; at < packet.position(); at += 2) {
            check ^= packet.getShort(at);
        }
        packet.putShort(8, (short) check);
    }

    private static short flagged(double degrees) {
        return (short) (Math.round(64 * degrees) << 1 | 1);
    }
}
