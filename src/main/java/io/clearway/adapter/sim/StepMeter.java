package io.clearway.adapter.sim;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.HdrHistogram.Histogram;

/** Collects the time of control steps, and the bytes that the calling thread allocates in them. */
public final class StepMeter {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final long LONGEST = 60_000_000_000L;

    private final Histogram nanos = new Histogram(LONGEST, 3);
    private long bytes;

    /** The bytes that this thread has allocated so far. Asking allocates none. */
    public static long allocated() {
        return THREADS.getCurrentThreadAllocatedBytes();
    }

    /**
     * Counts one tick.
     *
     * @param stepNanos negative if there was no control step, when only the bytes count
     */
    public void record(long stepNanos, long allocated) {
        bytes += allocated;
        if (stepNanos >= 0) {
            nanos.recordValue(Math.min(stepNanos, LONGEST));
        }
    }

    public long steps() {
        return nanos.getTotalCount();
    }

    public double meanMicros() {
        return nanos.getMean() / 1e3;
    }

    public double deviationMicros() {
        return nanos.getStdDeviation() / 1e3;
    }

    public double percentileMicros(double percent) {
        return nanos.getValueAtPercentile(percent) / 1e3;
    }

    public double bytesPerStep() {
        return (double) bytes / Math.max(1, steps());
    }
}
