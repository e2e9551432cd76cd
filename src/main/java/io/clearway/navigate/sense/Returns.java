package io.clearway.navigate.sense;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Pose;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.function.DoubleFunction;

/** One scan in the world's frame, corrected for the robot's motion. It is a buffer that each scan refills. */
public final class Returns {
    /** Seconds of a scan over which the robot's motion counts as straight. */
    private static final double STRAIGHT_FOR = 0.02;
    /** Metres around the footprint in which a return is taken for a part of the robot. */
    private static final double SKIN = 0.002;

    /** What a beam tells. */
    enum Kind {
        HIT,
        /** It met nothing within range. */
        EMPTY,
        /** It met the robot itself, was too short to trust, or is outside the field of view. */
        VOID
    }

    final Kind[] kinds = new Kind[Scan.MAX_BEAMS];
    final double[] ranges = new double[Scan.MAX_BEAMS];
    final double[] times = new double[Scan.MAX_BEAMS];
    // Where each beam began, and its unit direction.
    final double[] fromX = new double[Scan.MAX_BEAMS];
    final double[] fromY = new double[Scan.MAX_BEAMS];
    final double[] alongX = new double[Scan.MAX_BEAMS];
    final double[] alongY = new double[Scan.MAX_BEAMS];
    /** Each beam's direction in the world, as an angle. */
    final double[] bearings = new double[Scan.MAX_BEAMS];

    private final LidarSettings lidar;
    private final Convex[] bodyParts;
    private final double bodyReach;
    private int size;
    private Pose origin = Pose.ORIGIN;

    public Returns(LidarSettings lidar, Body body) {
        this.lidar = lidar;
        bodyParts = body.parts().toArray(Convex[]::new);
        bodyReach = body.radius() + Math.hypot(lidar.mount().x(), lidar.mount().y()) + SKIN;
    }

    /** Takes a scan, and the pose of the robot at any time, with a yaw that does not wrap. */
    public void fill(Scan scan, DoubleFunction<Pose> robotAt) {
        size = scan.size();
        for (int first = 0; first < size; ) {
            int last = first;
            while (last + 1 < size && Math.abs(scan.time(last + 1) - scan.time(first)) <= STRAIGHT_FOR) {
                last++;
            }
            Pose from = robotAt.apply(scan.time(first)).then(lidar.mount());
            origin = robotAt.apply(scan.time(last)).then(lidar.mount());
            double span = scan.time(last) - scan.time(first);
            for (int beam = first; beam <= last; beam++) {
                double share = span == 0 ? 0 : (scan.time(beam) - scan.time(first)) / span;
                fromX[beam] = from.x() + share * (origin.x() - from.x());
                fromY[beam] = from.y() + share * (origin.y() - from.y());
                bearings[beam] = from.yaw() + share * (origin.yaw() - from.yaw()) + scan.angle(beam);
                alongX[beam] = Math.cos(bearings[beam]);
                alongY[beam] = Math.sin(bearings[beam]);
                times[beam] = scan.time(beam);
                ranges[beam] = scan.range(beam);
                kinds[beam] = kindOf(scan.angle(beam), scan.range(beam));
            }
            first = last + 1;
        }
    }

    private Kind kindOf(double angle, double range) {
        if (!(range >= lidar.minRange())
                || !(lidar.seesAllRound()
                        ? Double.isFinite(angle)
                        : Math.abs(Math.IEEEremainder(angle, LidarSettings.FULL_TURN)) <= lidar.fov() / 2 + 1e-6)) {
            return Kind.VOID;
        }
        if (range > lidar.maxRange()) {
            return Kind.EMPTY;
        }
        return range < bodyReach && onBody(angle, range) ? Kind.VOID : Kind.HIT;
    }

    private boolean onBody(double angle, double range) {
        Pose mount = lidar.mount();
        double x = mount.x() + range * Math.cos(mount.yaw() + angle);
        double y = mount.y() + range * Math.sin(mount.yaw() + angle);
        for (Convex part : bodyParts) {
            if (part.distanceToPoint(x, y, 0) < SKIN) {
                return true;
            }
        }
        return false;
    }

    /** The number of beams. */
    public int size() {
        return size;
    }

    /** Whether a beam met something other than the robot, at ({@link #x}, {@link #y}). */
    public boolean hit(int beam) {
        return kinds[beam] == Kind.HIT;
    }

    public double x(int beam) {
        return fromX[beam] + ranges[beam] * alongX[beam];
    }

    public double y(int beam) {
        return fromY[beam] + ranges[beam] * alongY[beam];
    }

    /** The lidar's pose at the last beam. */
    public Pose origin() {
        return origin;
    }

    /** The time of the last beam. */
    public double time() {
        return size == 0 ? Double.NEGATIVE_INFINITY : times[size - 1];
    }
}
