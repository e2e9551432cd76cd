package io.clearway.adapter.realtime;

import java.util.function.IntSupplier;
import org.HdrHistogram.Histogram;

/** A thread that runs a task at absolute deadlines. After an overrun it skips to the present, and says how far. */
public final class FixedRate implements AutoCloseable {
    public interface Task {
        /**
         * Does one period of work.
         *
         * @param deadline when this run was due
         */
        void run(double deadline, int missed);
    }

    private static final long LONGEST_MICROS = 10_000_000;

    private final Thread thread;
    private final Histogram lateness = new Histogram(LONGEST_MICROS, 2);
    private volatile boolean running = true;

    /** Starts at the first whole multiple of {@code period}, plus {@code offset}, after {@code prepare} has run. */
    public FixedRate(String name, SystemClock clock, double period, double offset, Runnable prepare, Task task) {
        this(name, clock, period, offset, prepare, task, () -> 1);
    }

    /** After each run, {@code stride} may put the next one off to a whole multiple of that many periods. */
    public FixedRate(
            String name,
            SystemClock clock,
            double period,
            double offset,
            Runnable prepare,
            Task task,
            IntSupplier stride) {
        thread = new Thread(
                () -> {
                    prepare.run();
                    for (long due = (long) (clock.now() / period) + 1; running; due = after(due, stride.getAsInt())) {
                        clock.sleepUntil(due * period + offset);
                        double late = clock.now() - (due * period + offset);
                        lateness.recordValue(Math.max(0, Math.min((long) (late * 1e6), LONGEST_MICROS)));
                        int missed = (int) (late / period);
                        due += missed;
                        task.run(due * period + offset, missed);
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
    }

    private static long after(long due, int stride) {
        return (due / stride + 1) * stride;
    }

    /** How late each run began, in microseconds. Read it after {@link #close}. */
    public Histogram lateness() {
        return lateness;
    }

    /** Waits a moment for the thread, which may hang, to end. */
    @Override
    public void close() {
        running = false;
        try {
            thread.join(500);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    boolean ended() {
        return !thread.isAlive();
    }
}
