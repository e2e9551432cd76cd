package io.clearway.adapter.lidar;

import io.clearway.adapter.lidar.Protocol.After;
import io.clearway.core.scan.Scan;
import java.util.function.Consumer;

/** Turns a lidar's bytes into scans. It finds its place in the stream, and finds it again after damage. */
final class ScanDecoder {
    /** More than the longest packet, which may be waiting for its end. */
    private static final int HELD_BACK = 1024;
    /** With the start bit and the stop bit. */
    private static final double BITS_PER_BYTE = 10;

    private final byte[] bytes = new byte[HELD_BACK + SerialLidar.CHUNK];
    private final Samples samples = new Samples();
    private final Protocol protocol;
    private final double wireSecondsPerByte;
    private final Turns turns;
    private int size;
    private After after = After.SKIPPED_BYTES;
    private double streamSecondsPerByte;
    private long packets;
    private long soundBytes;
    private long skippedBytes;

    /** @param scans is lent each scan for the length of the call */
    ScanDecoder(LidarModel model, boolean upsideDown, Consumer<Scan> scans) {
        protocol = model.protocol();
        wireSecondsPerByte = BITS_PER_BYTE / model.baud();
        turns = new Turns(upsideDown, scans);
        streamSecondsPerByte = wireSecondsPerByte;
    }

    /** Takes at most {@link SerialLidar#CHUNK} bytes, of which the last had arrived by {@code now}. */
    void accept(byte[] chunk, int length, double now) {
        System.arraycopy(chunk, 0, bytes, size, length);
        size += length;
        int at = 0;
        for (int found; (found = protocol.decode(bytes, at, size - at, after, samples)) != Protocol.NEED_MORE; ) {
            if (found > 0) {
                after = samples.count > 0 ? After.SOUND_PACKET : After.DOUBTFUL_PACKET;
                at += found;
                take(found, size - at, now);
            } else {
                after = After.SKIPPED_BYTES;
                at -= found;
                skippedBytes -= found;
            }
        }
        size -= at;
        System.arraycopy(bytes, at, bytes, 0, size);
    }

    /** A packet is older than its arrival by its time on the wire, and by the time it took to measure what follows it. */
    private void take(int length, int bytesAfter, double now) {
        packets++;
        soundBytes += length;
        double pace = samples.count * samples.period / length;
        // A lidar cannot outrun its line. A packet that seems to is a short one, such as a start mark.
        streamSecondsPerByte = pace >= wireSecondsPerByte ? pace : streamSecondsPerByte;
        turns.add(samples, now - length * wireSecondsPerByte - bytesAfter * streamSecondsPerByte);
    }

    /** What comes next does not continue what came before. */
    void restart() {
        size = 0;
        after = After.SKIPPED_BYTES;
        turns.restart();
    }

    SerialLidar.Counts counts() {
        return new SerialLidar.Counts(turns.completed(), packets, soundBytes, skippedBytes);
    }

    long scans() {
        return turns.completed();
    }
}
