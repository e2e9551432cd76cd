package io.clearway.robot.io;

import io.clearway.core.scan.Scan;
import java.util.ArrayDeque;
import java.util.Deque;

/** Carries copies of scans from any thread to the supervisor's. When it is full, the oldest is dropped. */
public final class ScanQueue {
    private static final int CAPACITY = 8;

    private final Deque<Scan> waiting = new ArrayDeque<>();
    private final Deque<Scan> spare = new ArrayDeque<>();

    /** Adds a scan whose times are on the robot's clock. The caller keeps its buffer. */
    public synchronized void offer(Scan scan) {
        Scan copy = waiting.size() == CAPACITY ? waiting.remove() : spare.isEmpty() ? new Scan() : spare.remove();
        copy.copyFrom(scan);
        waiting.add(copy);
    }

    /** Moves the oldest scan into a buffer, and returns whether there was one. */
    public synchronized boolean takeInto(Scan buffer) {
        Scan oldest = waiting.poll();
        if (oldest != null) {
            buffer.copyFrom(oldest);
            spare.add(oldest);
        }
        return oldest != null;
    }
}
