package io.clearway.robot.protocol;

/** A token bucket: so many a second, and a burst of two seconds' worth. */
public final class Throttle {
    private final double perSecond;
    private double tokens;
    private double filledAt = Double.NEGATIVE_INFINITY;

    public Throttle(double perSecond) {
        this.perSecond = perSecond;
    }

    public boolean admit(double now, double cost) {
        tokens = Math.min(2 * perSecond, tokens + (now - filledAt) * perSecond);
        filledAt = now;
        boolean admitted = tokens >= cost;
        tokens -= admitted ? cost : 0;
        return admitted;
    }
}
