package io.clearway.adapter.realtime;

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
        thread = new Thread(
                () -> {
                    prepare.run();
                    for (long due = (long) (clock.now() / period) + 1; running; due++) {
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
