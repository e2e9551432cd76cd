package io.clearway.adapter.serial;

import io.clearway.adapter.base.BusHandOver.Answer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a board's encoder counts, which may wrap, start again or arrive garbled, into counts that run on smoothly. */
final class TickCounts {
    static final Pattern REPLY = Pattern.compile("(-?\\d{1,10}) (-?\\d{1,10})");

    /** No wheel is as fast as this, in metres a second, even with a ticks_per_metre that is some times too low. */
    private static final double IMPOSSIBLE_SPEED = 10;
    /** Counts that are impossible this often in a row are not garbled: the counter itself has jumped. */
    private static final int JUMP_REPEATS = 3;
    /** Seconds over which the rates are taken, as one step's ticks are coarse. */
    private static final double RATE_WINDOW = 0.025;
    /** A board that restarts is silent for at least this many seconds. */
    private static final double RESTART_GAP = 0.3;

    private final double impossibleRate;
    private Answer last = new Answer(Double.NEGATIVE_INFINITY, 0, 0, 0, 0);
    private Answer windowStart = last;
    private long leftCount;
    private long rightCount;
    private int refused;

    TickCounts(double ticksPerMetre) {
        impossibleRate = IMPOSSIBLE_SPEED * ticksPerMetre;
    }

    /** The answer in a reply to the command 'e', if it is one. */
    Optional<Answer> take(double time, String reply) {
        Matcher numbers = REPLY.matcher(reply);
        return numbers.matches()
                ? take(time, Long.parseLong(numbers.group(1)), Long.parseLong(numbers.group(2)))
                : Optional.empty();
    }

    /** The answer for two counts, unless the wheels cannot have rolled that far. */
    Optional<Answer> take(double time, long left, long right) {
        // The firmware counts in 32 bits.
        long leftChange = (int) (left - leftCount);
        long rightChange = (int) (right - rightCount);
        long change = Math.max(Math.abs(leftChange), Math.abs(rightChange));
        double seconds = time - last.time();
        boolean impossible = change > 1 + impossibleRate * seconds;
        if (impossible && ++refused < JUMP_REPEATS) {
            return Optional.empty();
        }
        boolean restarted = seconds > RESTART_GAP && Math.max(Math.abs(left), Math.abs(right)) < change;
        boolean anew = impossible || restarted || Double.isInfinite(seconds);
        double leftTicks = last.leftTicks() + (anew ? 0 : leftChange);
        double rightTicks = last.rightTicks() + (anew ? 0 : rightChange);
        double window = time - windowStart.time();
        if (window >= RATE_WINDOW) {
            windowStart = new Answer(
                    time,
                    leftTicks,
                    rightTicks,
                    (leftTicks - windowStart.leftTicks()) / window,
                    (rightTicks - windowStart.rightTicks()) / window);
        }
        last = new Answer(time, leftTicks, rightTicks, windowStart.leftRate(), windowStart.rightRate());
        leftCount = left;
        rightCount = right;
        refused = 0;
        return Optional.of(last);
    }
}
