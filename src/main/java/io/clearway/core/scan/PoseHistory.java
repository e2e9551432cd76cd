package io.clearway.core.scan;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;

/**
 * Where a robot was during its last few hundred steps, by its estimate and by its wheels alone. One thread adds to it,
 * without waiting or allocating, and any thread may read it. A time outside the history gives its nearer end.
 */
public final class PoseHistory {
    private static final int CAPACITY = 1024;
    /** Readers stay this far from the entries that are about to be overwritten. */
    private static final int READABLE = CAPACITY / 2;

    private final double[] times = new double[CAPACITY];
    private final double[][] estimates = new double[3][CAPACITY];
    private final double[][] odometry = new double[3][CAPACITY];
    private volatile long added;

    /** Adds the estimated pose at a time, and how far the wheels have moved and turned the robot since the last one. */
    public void add(double time, double x, double y, double yaw, double advance, double turn) {
        long next = added;
        int at = slot(next);
        int last = slot(Math.max(0, next - 1));
        double heading = odometry[2][last] + turn / 2;
        times[at] = time;
        estimates[0][at] = x;
        estimates[1][at] = y;
        estimates[2][at] = estimates[2][last] + State.wrap(yaw - estimates[2][last]);
        odometry[0][at] = odometry[0][last] + advance * Math.cos(heading);
        odometry[1][at] = odometry[1][last] + advance * Math.sin(heading);
        odometry[2][at] = odometry[2][last] + turn;
        added = next + 1;
    }

    public boolean isEmpty() {
        return added == 0;
    }

    public double newestTime() {
        return times[slot(Math.max(0, added - 1))];
    }

    /** The pose in the world as it was then believed to be. It jumps a little at each correction. */
    public Pose estimateAt(double time) {
        return at(estimates, time);
    }

    /** The pose by the wheels alone, from the origin at start-up. It never jumps, and it drifts. */
    public Pose odometryAt(double time) {
        return at(odometry, time);
    }

    /** The newest estimate, taken back to a time along the wheels' path: the best knowledge of a moment just past. */
    public Pose hindsightAt(double time) {
        double now = newestTime();
        return estimateAt(now).then(odometryAt(now).inverse()).then(odometryAt(time));
    }

    private Pose at(double[][] poses, double time) {
        long high = Math.max(0, added - 1);
        long low = Math.max(0, high - READABLE);
        while (high - low > 1) {
            long middle = (low + high) / 2;
            if (times[slot(middle)] <= time) {
                low = middle;
            } else {
                high = middle;
            }
        }
        int a = slot(low);
        int b = slot(high);
        double share = times[b] > times[a] ? State.clamp((time - times[a]) / (times[b] - times[a]), 0, 1) : 0;
        return new Pose(
                poses[0][a] + share * (poses[0][b] - poses[0][a]),
                poses[1][a] + share * (poses[1][b] - poses[1][a]),
                poses[2][a] + share * (poses[2][b] - poses[2][a]));
    }

    private static int slot(long entry) {
        return (int) (entry % CAPACITY);
    }
}
