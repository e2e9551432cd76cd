package io.clearway.robot.loop;

import java.util.concurrent.atomic.AtomicInteger;

/** A triple buffer: one writer and one reader, neither of which ever waits for the other. */
final class SnapshotExchange {
    private static final int FRESH = 4;

    private final Snapshot[] buffers;
    private final AtomicInteger spare = new AtomicInteger(2);
    private int writing;
    private int reading = 1;

    SnapshotExchange(int horizon) {
        buffers = new Snapshot[] {new Snapshot(horizon), new Snapshot(horizon), new Snapshot(horizon)};
    }

    void publish(Snapshot snapshot) {
        buffers[writing].copyFrom(snapshot);
        writing = spare.getAndSet(writing | FRESH) & ~FRESH;
    }

    /** The newest snapshot, which is the reader's until it calls again. */
    Snapshot latest() {
        if ((spare.get() & FRESH) != 0) {
            reading = spare.getAndSet(reading) & ~FRESH;
        }
        return buffers[reading];
    }
}
