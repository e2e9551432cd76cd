package io.clearway.navigate.locate;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.core.scan.Scan;
import java.util.Arrays;
import java.util.function.DoubleFunction;

/** Where a scan's beams ended, in the robot's frame at one instant and in the order of measurement. Immutable. */
public final class Returns {
    /** Metres. Farther returns are few, and would make every grid larger. */
    public static final double MAX_RANGE = 20;
    /** Metres between kept returns, so that a wall counts by its length and not by how near it is. */
    private static final double SPACING = 0.04;
    /** Fewer returns than this say nothing about a place. */
    private static final int FEWEST = 12;

    /** The motion during a scan is taken to be steady within each of this many stretches. */
    private static final int STRETCHES = 5;
    /** Metres around its body within which a return is of the robot itself. */
    private static final double SKIN = 0.02;

    private final Point lidar;
    private final float[] x;
    private final float[] y;

    private Returns(Point lidar, float[] x, float[] y) {
        this.lidar = lidar;
        this.x = x;
        this.y = y;
    }

    /**
     * Takes the motion out of a scan.
     *
     * @param lidarAt where the lidar was at a beam's time, in the frame that the returns are wanted in
     * @param own says which points in that frame are on the robot itself
     */
    public static Returns of(Scan scan, DoubleFunction<Pose> lidarAt, Region own) {
        float[] x = new float[scan.size()];
        float[] y = new float[scan.size()];
        int count = 0;
        for (int beam = 0; beam < scan.size(); beam++) {
            double range = scan.range(beam);
            if (range > 0 && range <= MAX_RANGE) {
                Pose from = lidarAt.apply(scan.time(beam));
                x[count] = (float) (from.x() + range * Math.cos(from.yaw() + scan.angle(beam)));
                y[count] = (float) (from.y() + range * Math.sin(from.yaw() + scan.angle(beam)));
                count += own.contains(x[count], y[count]) ? 0 : 1;
            }
        }
        Pose middle = scan.size() == 0 ? Pose.ORIGIN : lidarAt.apply(scan.time(scan.size() / 2));
        return spaced(middle.position(), x, y, count, SPACING);
    }

    /** The returns in the robot's frame at one time, given its odometry at any time and the lidar's pose on it. */
    public static Returns of(Scan scan, double time, DoubleFunction<Pose> odometryAt, Pose mount, Region own) {
        double first = scan.time(0);
        double span = Math.max(scan.time(scan.size() - 1) - first, Double.MIN_NORMAL);
        Pose toRobot = odometryAt.apply(time).inverse();
        Pose[] knots = new Pose[STRETCHES + 1];
        Arrays.setAll(
                knots,
                knot -> toRobot.then(odometryAt.apply(first + span * knot / STRETCHES))
                        .then(mount));
        return of(
                scan,
                at -> {
                    double along = State.clamp(STRETCHES * (at - first) / span, 0, STRETCHES);
                    int knot = Math.min((int) along, STRETCHES - 1);
                    return knots[knot].toward(knots[knot + 1], along - knot);
                },
                own);
    }

    /** The returns of a scan that was taken in one instant, in the lidar's own frame. */
    public static Returns of(Scan scan) {
        return of(scan, time -> Pose.ORIGIN, (x, y) -> false);
    }

    /** A part of the plane. */
    public interface Region {
        boolean contains(double x, double y);

        static Region of(Body body) {
            double reach = body.radius() + SKIN;
            return (x, y) -> x * x + y * y <= reach * reach
                    && body.parts().stream().anyMatch(part -> part.distanceToPoint(x, y, 0) <= SKIN);
        }
    }

    private static Returns spaced(Point lidar, float[] x, float[] y, int count, double spacing) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            double dx = kept == 0 ? spacing : x[i] - x[kept - 1];
            double dy = kept == 0 ? spacing : y[i] - y[kept - 1];
            if (dx * dx + dy * dy >= spacing * spacing) {
                x[kept] = x[i];
                y[kept++] = y[i];
            }
        }
        return new Returns(lidar, Arrays.copyOf(x, kept), Arrays.copyOf(y, kept));
    }

    /** No more than {@code most} of the returns, spread evenly over the scan. */
    public Returns atMost(int most) {
        if (size() <= most) {
            return this;
        }
        float[] fewX = new float[most];
        float[] fewY = new float[most];
        for (int i = 0; i < most; i++) {
            int from = (2 * i + 1) * size() / (2 * most);
            fewX[i] = x[from];
            fewY[i] = y[from];
        }
        return new Returns(lidar, fewX, fewY);
    }

    Returns spacedBy(double spacing) {
        return spaced(lidar, x.clone(), y.clone(), size(), spacing);
    }

    public boolean tooFew() {
        return size() < FEWEST;
    }

    /** Where the beams started. */
    public Point lidar() {
        return lidar;
    }

    public int size() {
        return x.length;
    }

    public double x(int index) {
        return x[index];
    }

    public double y(int index) {
        return y[index];
    }
}
