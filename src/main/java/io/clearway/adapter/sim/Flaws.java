package io.clearway.adapter.sim;

import io.clearway.core.geometry.Point;
import java.util.List;

/**
 * How a simulated robot differs from what its software was told.
 *
 * @param poseBias is added to every pose
 * @param unstampedDelay if above 0, poses carry no stamp, and are this many seconds older than is declared
 * @param lagFactor the motors' true lag over the declared one
 * @param sag the share of their strength that the motors lose as the battery runs down
 * @param slip the largest share of a wheel's travel that does not reach the floor
 * @param stalls when the computer stands still, and the motors keep their last command
 */
public record Flaws(
        Point poseBias, double unstampedDelay, double lagFactor, double sag, double slip, List<Span> stalls) {
    public static final Flaws NONE = new Flaws(new Point(0, 0), 0, 1, 0, 0, List.of());

    /** Seconds in which the battery runs down: far quicker than a real one, so that a short drive sees all of it. */
    private static final double SAG_TIME = 5;
    /** Metres of floor from one slippery patch to the next. */
    private static final double PATCH_SPACING = 0.9;

    boolean stamped() {
        return unstampedDelay == 0;
    }

    boolean stalledAt(double time) {
        return stalls.stream().anyMatch(span -> span.contains(time));
    }

    double strengthAt(double time) {
        return 1 - sag * Math.min(1, time / SAG_TIME);
    }

    /** The share of its travel that reaches the floor, for a wheel that has rolled this far. The wheels differ. */
    double grip(int wheel, double travel) {
        return 1 - slip * (1 + Math.sin(2 * Math.PI * (travel / PATCH_SPACING + wheel / 3.0))) / 2;
    }
}
