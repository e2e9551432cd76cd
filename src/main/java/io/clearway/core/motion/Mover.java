package io.clearway.core.motion;

/**
 * Something that was seen to move, as a disc at a constant velocity.
 *
 * @param id stays the same for as long as it is tracked
 * @param time when it was last seen, at (x, y)
 */
public record Mover(int id, double time, double x, double y, double vx, double vy, double radius) {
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
