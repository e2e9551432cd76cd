package io.clearway.core.geometry;

/** Angles for code that needs thousands of them at a time. */
public final class Angles {
    private Angles() {}

    /** The direction of a vector to 2e-5 rad, several times faster than {@link Math#atan2}, by Hastings' polynomial. */
    public static double of(double x, double y) {
        double ax = Math.abs(x);
        double ay = Math.abs(y);
        double ratio = ax > ay ? ay / ax : ay == 0 ? 0 : ax / ay;
        double s = ratio * ratio;
        double angle = ratio * (0.9998660 + s * (-0.3302995 + s * (0.1801410 + s * (-0.0851330 + s * 0.0208351))));
        angle = ax >= ay ? angle : Math.PI / 2 - angle;
        return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
    }
}
