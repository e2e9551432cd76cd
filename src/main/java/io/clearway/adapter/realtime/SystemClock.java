package io.clearway.adapter.realtime;

import io.clearway.robot.io.Clock;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The monotonic clock, counted from when this was made. */
public final class SystemClock implements Clock {
    private final long epoch = System.nanoTime();

    @Override
    public double now() {
        return (System.nanoTime() - epoch) / 1e9;
    }

    @Override
    public double wall() {
        Instant instant = Instant.now();
        return instant.getEpochSecond() + instant.getNano() / 1e9;
    }

    /** Sleeps until a time on this clock, without allocating. */
    public void sleepUntil(double time) {
        long deadline = epoch + (long) (time * 1e9);
        for (long left = deadline - System.nanoTime(); left > 0; left = deadline - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    /** Waits for a condition, and returns whether it came true in time. */
    public boolean await(BooleanSupplier condition, double seconds) {
        double deadline = now() + seconds;
        while (!condition.getAsBoolean()) {
            if (now() > deadline) {
                return false;
            }
            sleepUntil(now() + 0.005);
        }
        return true;
    }
}
