package io.clearway.adapter.lidar;

import io.clearway.adapter.serial.SerialLine;
import java.io.IOException;

/** How one maker's lidars are started, and what their packets look like. It keeps no state. */
interface Protocol {
    /** The answers of {@link #decode} other than a length. */
    int NOT_A_PACKET = -1;

    int NEED_MORE = 0;

    /** What came just before a place in the stream. */
    enum After {
        SKIPPED_BYTES,
        /** A packet that gave no samples. */
        DOUBTFUL_PACKET,
        SOUND_PACKET
    }

    /**
     * Reads the packet that starts at {@code at}, if a sound one does, and returns its length. A negative
     * answer is the number of bytes to skip.
     *
     * @param available how many bytes there are from {@code at} on
     */
    int decode(byte[] bytes, int at, int available, After after, Samples into);

    default void start(SerialLine line) throws IOException {}

    default void stop(SerialLine line) throws IOException {}

    static int unsigned(byte[] bytes, int at) {
        return bytes[at] & 0xFF;
    }

    /** All three makers put the low byte first. */
    static int word(byte[] bytes, int at) {
        return unsigned(bytes, at) | unsigned(bytes, at + 1) << 8;
    }
}
