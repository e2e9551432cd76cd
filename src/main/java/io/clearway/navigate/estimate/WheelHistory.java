package io.clearway.navigate.estimate;

import io.clearway.core.model.Tape;

/** The latest wheel steps: when each began and ended, and how far each wheel rolled. Steps are numbered from 0. */
final class WheelHistory {
    /** Over five seconds, which is more than the oldest pose that is used. */
    static final int CAPACITY = 512;
    /** Steps in which even a crawling wheel gives a tick. */
    private static final int LATELY = 3;

    private final double[] ends = new double[CAPACITY];
    private final double[] durations = new double[CAPACITY];
    /** Left, then right. */
    private final double[][] travels = new double[2][CAPACITY];

    private long count;

    void add(double end, double duration, double left, double right) {
        int at = slot(count++);
        ends[at] = end;
        durations[at] = duration;
        travels[0][at] = left;
        travels[1][at] = right;
    }

    /** The number that the next step will get. */
    long count() {
        return count;
    }

    double end(long step) {
        return ends[slot(step)];
    }

    /** How far a wheel rolled between two times in a step. */
    double travel(int wheel, long step, double from, double until) {
        int at = slot(step);
        double overlap = until - Math.max(from, ends[at] - durations[at]);
        return overlap > 0 ? travels[wheel][at] * Math.min(1, overlap / durations[at]) : 0;
    }

    /** A wheel's mean speed over the steps within {@code reach} of one, as far as they are known. */
    double speed(int wheel, long step, int reach) {
        double travel = 0;
        double seconds = 0;
        long last = Math.min(count - 1, step + reach);
        for (long each = Math.max(Math.max(0, count - CAPACITY), step - reach); each <= last; each++) {
            travel += travels[wheel][slot(each)];
            seconds += durations[slot(each)];
        }
        return seconds > 0 ? travel / seconds : 0;
    }

    boolean rolledLately() {
        return speed(0, count - 1, LATELY) != 0 || speed(1, count - 1, LATELY) != 0;
    }

    private static int slot(long step) {
        return (int) (step % CAPACITY);
    }

    void transfer(Tape tape) {
        tape.all(ends);
        tape.all(durations);
        tape.all(travels);
        count = tape.of(count);
    }
}
