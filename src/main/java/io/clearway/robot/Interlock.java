package io.clearway.robot;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The latch between the software and the motors. Any thread may trip it, without a lock or an allocation. */
public final class Interlock {
    private final Base base;
    private final AtomicReference<Fault> fault = new AtomicReference<>(Fault.NONE);
    private final AtomicLong trips = new AtomicLong();
    private final AtomicReference<@Nullable Throwable> cause = new AtomicReference<>();

    Interlock(Base base) {
        this.base = base;
    }

    /** Cuts the motors now. The first fault is the one that is reported. */
    public void trip(Fault why) {
        // Counted first, so that a reset which clears this fault is sure to see the count change.
        trips.incrementAndGet();
        fault.compareAndSet(Fault.NONE, why);
        base.cut();
    }

    public void trip(Throwable error) {
        cause.set(error);
        trip(Fault.EXCEPTION);
    }

    public Fault fault() {
        return requireNonNull(fault.get());
    }

    long trips() {
        return trips.get();
    }

    /** Opens the latch, unless it has been tripped again since the reset was asked for. */
    boolean reset(long tripsWhenAsked) {
        Fault before = fault.getAndSet(Fault.NONE);
        if (trips.get() == tripsWhenAsked) {
            return true;
        }
        fault.compareAndSet(Fault.NONE, before == Fault.NONE ? Fault.STOP_MESSAGE : before);
        return false;
    }

    @Nullable
    Throwable takeCause() {
        return cause.getAndSet(null);
    }
}
