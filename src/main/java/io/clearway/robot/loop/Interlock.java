package io.clearway.robot.loop;

import io.clearway.robot.io.Fault;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The latch between the software and the motors. Any thread may trip it, without a lock or an allocation. */
public final class Interlock {
    private static final int FAULT_BITS = 8;
    private static final long FAULT_MASK = (1 << FAULT_BITS) - 1;

    private final Runnable cut;
    /** The count of trips above the fault's number. They change as one, so a reset cannot slip between them. */
    private final AtomicLong latch = new AtomicLong(pack(0, Fault.NONE));

    private final AtomicReference<@Nullable Throwable> cause = new AtomicReference<>();

    public Interlock(Runnable cut) {
        this.cut = cut;
    }

    /** Cuts the motors now. The first fault is the one that is reported. */
    public void trip(Fault why) {
        long before;
        do {
            before = latch.get();
        } while (!latch.compareAndSet(
                before, pack((before >> FAULT_BITS) + 1, faultOf(before) == Fault.NONE ? why : faultOf(before))));
        cut.run();
    }

    public void trip(Throwable error) {
        cause.set(error);
        trip(Fault.EXCEPTION);
    }

    public Fault fault() {
        return faultOf(latch.get());
    }

    public long trips() {
        return latch.get() >> FAULT_BITS;
    }

    /** Opens the latch, unless it has been tripped again since the reset was asked for. */
    public boolean reset(long tripsWhenAsked) {
        long before = latch.get();
        return before >> FAULT_BITS == tripsWhenAsked && latch.compareAndSet(before, pack(tripsWhenAsked, Fault.NONE));
    }

    public Optional<Throwable> takeCause() {
        return Optional.ofNullable(cause.getAndSet(null));
    }

    private static long pack(long trips, Fault fault) {
        return trips << FAULT_BITS | Fault.ALL.indexOf(fault);
    }

    private static Fault faultOf(long latch) {
        return Fault.ALL.get((int) (latch & FAULT_MASK));
    }
}
