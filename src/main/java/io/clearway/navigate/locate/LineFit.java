package io.clearway.navigate.locate;

import io.clearway.core.geometry.Point;

/** The line that lies nearest to some weighted points, by their principal axes. */
public final class LineFit {
    private double weights;
    private double sumX;
    private double sumY;
    private double sumXx;
    private double sumXy;
    private double sumYy;

    public void add(double x, double y, double weight) {
        weights += weight;
        sumX += weight * x;
        sumY += weight * y;
        sumXx += weight * x * x;
        sumXy += weight * x * y;
        sumYy += weight * y * y;
    }

    public double varianceAlong() {
        return (xx() + yy()) / 2 + spread();
    }

    public double varianceAcross() {
        return (xx() + yy()) / 2 - spread();
    }

    /** A unit normal, to either side. */
    public Point normal() {
        double direction = Math.atan2(2 * xy(), xx() - yy()) / 2;
        return new Point(-Math.sin(direction), Math.cos(direction));
    }

    /** How far the points' mean is from the origin, in a direction. */
    double offsetAlong(Point direction) {
        return (direction.x() * sumX + direction.y() * sumY) / weights;
    }

    private double spread() {
        double half = (xx() - yy()) / 2;
        return Math.sqrt(half * half + xy() * xy());
    }

    private double xx() {
        return (sumXx - sumX * sumX / weights) / weights;
    }

    private double xy() {
        return (sumXy - sumX * sumY / weights) / weights;
    }

    private double yy() {
        return (sumYy - sumY * sumY / weights) / weights;
    }
}
