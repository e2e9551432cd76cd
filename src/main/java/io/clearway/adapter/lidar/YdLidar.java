package io.clearway.adapter.lidar;

import static io.clearway.adapter.lidar.Protocol.unsigned;
import static io.clearway.adapter.lidar.Protocol.word;

import io.clearway.adapter.serial.SerialLine;
import java.io.IOException;

/**
 * YDLIDAR's X2 and X4: packets of any length, under an XOR of their words.
 *
 * @param commanded whether it waits to be told to scan, as the X4 does
 */
record YdLidar(int samplesPerSecond, boolean commanded) implements Protocol {
    private static final byte[] SCAN = {(byte) 0xA5, 0x60};
    private static final byte[] STOP = {(byte) 0xA5, 0x65};
    private static final int HEADER = 0x55AA;
    // Offsets in a packet. A sample is one word.
    private static final int COUNT = 3;
    private static final int FIRST_ANGLE = 4;
    private static final int LAST_ANGLE = 6;
    private static final int FIRST_SAMPLE = 10;

    private static final double UNITS_PER_DEGREE = 64;
    private static final double UNITS_PER_MILLIMETRE = 4;
    /** The maker's figures for the laser, which sits beside the axis and points inwards. */
    private static final double LASER_OFFSET_MILLIMETRES = 21.8;

    private static final double LASER_CROSSES_AT_MILLIMETRES = 155.3;

    @Override
    public int decode(byte[] bytes, int at, int available, After after, Samples into) {
        if (available >= 2 && word(bytes, at) != HEADER) {
            return NOT_A_PACKET;
        }
        if (available < FIRST_SAMPLE) {
            return NEED_MORE;
        }
        int count = unsigned(bytes, at + COUNT);
        int first = word(bytes, at + FIRST_ANGLE);
        int last = word(bytes, at + LAST_ANGLE);
        // The lowest bit of an angle is always set.
        if (count == 0 || (first & last & 1) == 0) {
            return NOT_A_PACKET;
        }
        int length = FIRST_SAMPLE + 2 * count;
        if (available < length) {
            return NEED_MORE;
        }
        int check = 0;
        for (int i = 0; i < length; i += 2) {
            check ^= word(bytes, at + i);
        }
        if (check != 0) {
            return NOT_A_PACKET;
        }
        into.count = count;
        into.period = 1.0 / samplesPerSecond;
        into.spread((first >> 1) / UNITS_PER_DEGREE % 360, (last >> 1) / UNITS_PER_DEGREE % 360);
        for (int i = 0; i < count; i++) {
            double millimetres = word(bytes, at + FIRST_SAMPLE + 2 * i) / UNITS_PER_MILLIMETRE;
            into.millimetres[i] = millimetres;
            into.degrees[i] += correction(millimetres);
        }
        return length;
    }

    /**
     * The maker's atan(21.8 (155.3 − d) / (155.3 d)), in degrees. The maker leaves a beam without a return as it is,
     * which puts it 8 degrees from the ground that it crossed; here it counts as endless.
     */
    private static double correction(double millimetres) {
        double nearness = millimetres == 0 ? 0 : 1 / millimetres;
        return Math.toDegrees(Math.atan(LASER_OFFSET_MILLIMETRES * (nearness - 1 / LASER_CROSSES_AT_MILLIMETRES)));
    }

    @Override
    public void start(SerialLine line) throws IOException {
        line.setDtr(true);
        if (commanded) {
            // While it scans, as it may after a crash, it takes no other command.
            line.write(STOP);
            SerialLidar.settle(line);
            line.write(SCAN);
        }
    }

    @Override
    public void stop(SerialLine line) throws IOException {
        if (commanded) {
            line.write(STOP);
        }
        line.setDtr(false);
    }
}
