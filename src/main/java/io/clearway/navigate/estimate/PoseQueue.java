package io.clearway.navigate.estimate;

import java.util.concurrent.atomic.AtomicLong;

/** Carries poses from one thread to the control thread without locks. When it is full, new poses are refused. */
public final class PoseQueue {
    private static final int CAPACITY = 64;
    static final int FIELDS = 4;

    private final double[] slots = new double[CAPACITY * FIELDS];
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();

    /**
     * Adds a pose if there is room.
     *
     * @param time when the pose was true, on the control loop's clock
     */
    public boolean offer(double x, double y, double yaw, double time) {
        long next = written.get();
        if (next - read.get() == CAPACITY) {
            return false;
        }
        int at = (int) (next % CAPACITY) * FIELDS;
        slots[at] = x;
        slots[at + 1] = y;
        slots[at + 2] = yaw;
        slots[at + 3] = time;
        written.set(next + 1);
        return true;
    }

    /** Takes the oldest pose as x, y, yaw, time. */
    boolean poll(double[] out) {
        long next = read.get();
        if (next == written.get()) {
            return false;
        }
        System.arraycopy(slots, (int) (next % CAPACITY) * FIELDS, out, 0, FIELDS);
        read.set(next + 1);
        return true;
    }
}
