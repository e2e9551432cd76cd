package io.clearway.core.motion;

/** A point to pass within {@code radius} metres, at any heading and with no need to stop. */
public record Via(Goal point, double radius) {
    /** Metres: the radius unless another is asked for. */
    public static final double USUAL_RADIUS = 0.2;
    /** The most points that one request may hold, which bounds its memory and its search. */
    public static final int MAX_POINTS = 1000;

    public Via {
        if (!(radius > 0 && Double.isFinite(radius))) {
            throw new IllegalArgumentException("the radius of a point to pass must be a finite number above 0");
        }
        point = new Goal(point.x(), point.y(), point.z(), Double.NaN);
    }

    public static Via at(double x, double y, double z) {
        return new Via(new Goal(x, y, z, Double.NaN), USUAL_RADIUS);
    }
}
