package io.clearway.adapter.lidar;

import static io.clearway.adapter.lidar.Protocol.unsigned;
import static io.clearway.adapter.lidar.Protocol.word;

/** LDROBOT's LD06 and LD19, which stream unasked: 12 ranges to a packet, under a CRC. */
final class LdRobot implements Protocol {
    private static final int HEADER = 0x2C54;
    private static final int LENGTH = 47;
    private static final int SAMPLES = 12;
    // Offsets in a packet. A sample is millimetres in a word, and then an intensity.
    private static final int DEGREES_PER_SECOND = 2;
    private static final int FIRST_ANGLE = 4;
    private static final int FIRST_SAMPLE = 6;
    private static final int SAMPLE_LENGTH = 3;
    private static final int LAST_ANGLE = 42;

    private static final double UNITS_PER_DEGREE = 100;
    /** Twice what a packet spans at the fastest spin. One damaged packet in 256 passes the CRC; this stops some. */
    private static final double WIDEST_SPAN_DEGREES = 25;
    /** These lidars measure 4,500 to 5,000 times a second. The bounds hold while the motor's speed is still changing. */
    private static final double SHORTEST_PERIOD = 1 / 5500.0;

    private static final double LONGEST_PERIOD = 1 / 4000.0;
    private static final int CRC_POLYNOMIAL = 0x4D;

    @Override
    public int decode(byte[] bytes, int at, int available, After after, Samples into) {
        if (available >= 2 && word(bytes, at) != HEADER) {
            return NOT_A_PACKET;
        }
        if (available < LENGTH) {
            return NEED_MORE;
        }
        if (crc(bytes, at, LENGTH - 1) != unsigned(bytes, at + LENGTH - 1)) {
            return NOT_A_PACKET;
        }
        into.count = SAMPLES;
        double first = word(bytes, at + FIRST_ANGLE) / UNITS_PER_DEGREE;
        double last = word(bytes, at + LAST_ANGLE) / UNITS_PER_DEGREE;
        double span = into.spread(first, last);
        if (Math.max(first, last) > 360 + WIDEST_SPAN_DEGREES || span < 0 || span > WIDEST_SPAN_DEGREES) {
            return NOT_A_PACKET;
        }
        double period = span / (SAMPLES - 1) / Math.max(1, word(bytes, at + DEGREES_PER_SECOND));
        into.period = Math.max(SHORTEST_PERIOD, Math.min(LONGEST_PERIOD, period));
        for (int i = 0; i < SAMPLES; i++) {
            into.millimetres[i] = word(bytes, at + FIRST_SAMPLE + i * SAMPLE_LENGTH);
        }
        return LENGTH;
    }

    private static int crc(byte[] bytes, int at, int length) {
        int crc = 0;
        for (int i = 0; i < length; i++) {
            crc ^= unsigned(bytes, at + i);
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc << 1 ^ (crc >> 7) * CRC_POLYNOMIAL) & 0xFF;
            }
        }
        return crc;
    }
}
