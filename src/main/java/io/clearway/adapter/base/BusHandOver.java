package io.clearway.adapter.base;

import io.clearway.adapter.realtime.SystemClock;
import io.clearway.robot.io.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the control thread and the thread that talks to a base over a bus, so that a bus that hangs holds up only
 * its own thread. Powers go one way and answers the other. Answers that stay away become a fault.
 */
public final class BusHandOver {
    /** At rest the motors are off, and a short gap should not cost the user a reset. */
    private static final double REST_PATIENCE_FACTOR = 10;

    /** Each motor's power, from -1 to 1. */
    public record Power(double left, double right) {
        public boolean isOff() {
            return left == 0 && right == 0;
        }
    }

    /**
     * What the base last said.
     *
     * @param time when it was true, on {@link #clock}
     * @param leftRate in ticks a second, as is {@code rightRate}
     */
    public record Answer(double time, double leftTicks, double rightTicks, double leftRate, double rightRate) {}

    private static final Answer NEVER = new Answer(Double.NEGATIVE_INFINITY, 0, 0, 0, 0);

    private final SystemClock clock = new SystemClock();
    private final double patience;
    /** Two floats in one word, so that the wheels' powers are never read half old and half new. */
    private volatile long wanted;

    private volatile Answer answer = NEVER;
    private volatile Fault trouble = Fault.BASE_SILENT;
    private volatile String detail = "it does not answer";
    /** The control thread's own: the answer after which the next one came too late. */
    private @Nullable Answer overdue;

    /** @param patience how many seconds old the last answer may be while the motors run */
    public BusHandOver(double patience) {
        this.patience = patience;
    }

    public SystemClock clock() {
        return clock;
    }

    /** For any thread. */
    public void want(double left, double right) {
        // Adding zero turns -0 into 0.
        wanted = (long) Float.floatToRawIntBits((float) left + 0f) << 32
                | Integer.toUnsignedLong(Float.floatToRawIntBits((float) right + 0f));
    }

    /** For the control thread. The counts are carried on to the present, as the bus keeps another rhythm than the tick. */
    public void read(Base.Readings readings) {
        Answer last = answer;
        double age = clock.now() - last.time;
        boolean heard = Double.isFinite(age);
        // A base that boots more slowly than the daemon is no fault until it is needed.
        if (wanted != 0 ? age > patience : heard && age > REST_PATIENCE_FACTOR * patience) {
            overdue = last;
        }
        double ahead = Math.min(age, patience);
        readings.leftTicks = last.leftTicks + ahead * last.leftRate;
        readings.rightTicks = last.rightTicks + ahead * last.rightRate;
        readings.fault = overdue != null && overdue.time == last.time ? trouble : Fault.NONE;
    }

    /** For the bus's thread, as are the methods below. */
    public Power wanted() {
        long both = wanted;
        return new Power(Float.intBitsToFloat((int) (both >> 32)), Float.intBitsToFloat((int) both));
    }

    public void answered(Answer fresh) {
        answer = fresh;
        trouble = Fault.BASE_SILENT;
    }

    /** Notes what went wrong. It becomes the fault's reason if no good answer follows in time. */
    public void troubled(Fault kind, String what) {
        detail = what;
        trouble = kind;
    }

    /** Waits for the base's first answer, and returns whether it came. */
    public boolean awaitAnswer(double seconds) {
        return clock.await(() -> Double.isFinite(answer.time), seconds);
    }

    /** The last trouble, in words. */
    public String detail() {
        return detail;
    }
}
