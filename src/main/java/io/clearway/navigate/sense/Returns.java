package io.clearway.navigate.sense;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.Arrays;
import java.util.function.DoubleFunction;

/** One scan in the world's frame, corrected for the robot's motion. It is a buffer that each scan refills. */
public final class Returns {
    /** Seconds of a scan over which the robot's motion counts as straight. */
    private static final double STRAIGHT_FOR = 0.02;
    /** Metres around the footprint in which a return is taken for a part of the robot. */
    private static final double SKIN = 0.002;

    /** Beams in a row without a return that show free space. Fewer may be lost beams. */
    private static final int EMPTY_RUN = 5;
    /** Such beams clear the way for up to this many metres and this share of the range: further off, dark things are missed. */
    static final double EMPTY_RANGE = 4;

    private static final double EMPTY_SHARE = 0.9;
    /** A range is averaged with those of up to this many beams on each side that fall within this many metres of it. */
    private static final int MOST_NEIGHBOURS = 6;

    private static final double NEIGHBOURHOOD = 0.012;

    /** What a beam tells. */
    enum Kind {
        HIT,
        /** It met nothing within range. */
        EMPTY,
        /** It met the robot itself, was lost or too short to trust, or is outside the field of view. */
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

    /** How many beams each range is the mean of. */
    final int[] averaged = new int[Scan.MAX_BEAMS];

    private final LidarSettings lidar;
    private final Convex[] bodyParts;
    private final double bodyReach;
    private int size;
    private double step;
    private double reach;
    private Pose origin = Pose.ORIGIN;

    public Returns(LidarSettings lidar, Body body) {
        this.lidar = lidar;
        bodyParts = body.parts().toArray(Convex[]::new);
        bodyReach = body.radius() + Math.hypot(lidar.mount().x(), lidar.mount().y()) + SKIN;
    }

    /** Takes a scan, and the pose of the robot at any time, with a yaw that does not wrap. */
    public void fill(Scan scan, DoubleFunction<Pose> robotAt) {
        size = scan.size();
        reach = Math.min(lidar.maxRange(), scan.reach());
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
        voidLostBeams();
        measureStep(scan);
        for (int beam = 0; beam < size; beam++) {
            smooth(scan, beam);
        }
    }

    private void voidLostBeams() {
        for (int first = 0, beam = 0; beam <= size; beam++) {
            if (beam == size || kinds[beam] != Kind.EMPTY) {
                if (beam - first < EMPTY_RUN) {
                    Arrays.fill(kinds, first, beam, Kind.VOID);
                }
                first = beam + 1;
            }
        }
    }

    /** Lost packets leave gaps, which are not counted. */
    private void measureStep(Scan scan) {
        double widest = 3 * LidarSettings.FULL_TURN / Math.max(size, 1);
        double sum = 0;
        int steps = 0;
        for (int beam = 1; beam < size; beam++) {
            double change = Math.abs(State.wrap(scan.angle(beam) - scan.angle(beam - 1)));
            if (change < widest) {
                sum += change;
                steps++;
            }
        }
        step = sum > 0 ? sum / steps : widest;
    }

    /** Close by, many beams fall on each centimetre, and their mean gives a door its true width. */
    private void smooth(Scan scan, int beam) {
        double range = scan.range(beam);
        double sum = range;
        averaged[beam] = 1;
        double tolerance = 4 * lidar.noise();
        int most = hit(beam) ? (int) Math.min(MOST_NEIGHBOURS, NEIGHBOURHOOD / (range * step)) : 0;
        for (int away = 1; away <= Math.min(most, Math.min(beam, size - 1 - beam)); away++) {
            double before = scan.range(beam - away);
            double after = scan.range(beam + away);
            if (hit(beam - away)
                    && hit(beam + away)
                    && Math.abs(before - after) < 2 * tolerance
                    && Math.abs((before + after) / 2 - range) < tolerance
                    && Math.abs(bearings[beam + away] - bearings[beam - away]) < 3 * away * step) {
                sum += before + after;
                averaged[beam] += 2;
            }
        }
        ranges[beam] = sum / averaged[beam];
    }

    int count(Kind kind) {
        int count = 0;
        for (int beam = 0; beam < size; beam++) {
            count += kinds[beam] == kind ? 1 : 0;
        }
        return count;
    }

    /** The usual angle between two beams. */
    double step() {
        return step;
    }

    /** The metres within which this scan could have met something. */
    double reach() {
        return reach;
    }

    /** How far a beam shows that nothing stands, or 0. */
    double freeRange(int beam) {
        return hit(beam) ? ranges[beam] : kinds[beam] == Kind.EMPTY ? EMPTY_SHARE * reach : 0;
    }

    /** How far a beam clears the way for the robot, or 0. */
    double clearRange(int beam) {
        return hit(beam) ? ranges[beam] : Math.min(freeRange(beam), EMPTY_RANGE);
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
