package io.clearway.core.model;

import io.clearway.core.geometry.Pose;
import java.util.Arrays;

/** The layout of a state, which is a {@code double[SIZE]}. In 2-D, z, pitch and pitch rate stay zero. */
public final class State {
    public static final int X = 0;
    public static final int Y = 1;
    public static final int Z = 2;
    public static final int YAW = 3;
    public static final int PITCH = 4;
    public static final int SPEED = 5;
    public static final int YAW_RATE = 6;
    public static final int PITCH_RATE = 7;
    public static final int SIZE = 8;
    /** Entries before this index are the pose; the rest are rates. */
    public static final int POSE_SIZE = SPEED;

    private State() {}

    public static double[] atRest(double x, double y, double yaw) {
        return new double[] {x, y, 0, yaw, 0, 0, 0, 0};
    }

    public static double[] atRest(Pose pose) {
        return atRest(pose.x(), pose.y(), pose.yaw());
    }

    public static Pose pose(double[] state) {
        return new Pose(state[X], state[Y], state[YAW]);
    }

    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, SIZE);
    }

    public static int rateOf(int angle) {
        return angle + YAW_RATE - YAW;
    }

    public static int angleOf(int rate) {
        return rate + YAW - YAW_RATE;
    }

    public static boolean resting(double[] state) {
        return state[SPEED] == 0 && state[YAW_RATE] == 0 && state[PITCH_RATE] == 0;
    }

    public static void halt(double[] state) {
        Arrays.fill(state, SPEED, SIZE, 0);
    }

    public static boolean finite(double[] state) {
        double sum = 0;
        for (double value : state) {
            sum += value;
        }
        return Double.isFinite(sum);
    }

    public static double distance(double[] a, double[] b) {
        double dx = a[X] - b[X];
        double dy = a[Y] - b[Y];
        double dz = a[Z] - b[Z];
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }

    /** The angle turned between two poses, the short way. */
    public static double turn(double[] a, double[] b) {
        return Math.abs(wrap(a[YAW] - b[YAW])) + Math.abs(a[PITCH] - b[PITCH]);
    }

    /** The most that any point of a body of this radius moves between two poses. */
    public static double travel(double[] a, double[] b, double radius) {
        return distance(a, b) + radius * turn(a, b);
    }

    /** The same angle in [-pi, pi]. */
    public static double wrap(double angle) {
        return angle - 2 * Math.PI * Math.rint(angle / (2 * Math.PI));
    }

    public static double clamp(double value, double low, double high) {
        return value < low ? low : value > high ? high : value;
    }
}
