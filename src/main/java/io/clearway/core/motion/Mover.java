package io.clearway.core.motion;

/**
 * Something that was seen to move, as a disc at a constant velocity.
 *
 * @param id stays the same for as long as it is tracked
 * @param time when it was last seen, at (x, y)
 */
public record Mover(int id, double time, double x, double y, double vx, double vy, double radius) {
    /** Metres a second at which a mover may stray from its predicted path, in any direction, without voiding the promise. */
    public static final double STRAY = 0.3;

    /** The radius about its predicted place that it may have reached by a time. */
    public double reachAt(double when) {
        return radius + STRAY * Math.max(0, when - time);
    }

    public double xAt(double when) {
        return x + vx * (when - time);
    }

    public double yAt(double when) {
        return y + vy * (when - time);
    }

    public double speed() {
        return Math.sqrt(vx * vx + vy * vy);
    }
}
