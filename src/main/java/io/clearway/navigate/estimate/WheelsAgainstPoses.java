package io.clearway.navigate.estimate;

import io.clearway.core.model.State;
import io.clearway.core.model.Tape;

/**
 * Checks that the poses show each wheel rolling as its odometry says. A relocalisation spoils one stretch; a frozen
 * tracker, or a wheel that slips, stalls or turns the wrong way, spoils one after another.
 */
final class WheelsAgainstPoses {
    /** A stretch is at least this long, in metres and in seconds, and in standard deviations of a pose. */
    private static final double STRETCH = 0.06;

    private static final double STRETCH_TIME = 0.4;
    private static final double STRETCH_SIGMAS = 8;
    /** Metres. Poses that would need more, as a lidar's do along a bare corridor, prove nothing either way. */
    private static final double LONGEST_STRETCH = 0.5;

    private static final double LEAST_SHARE = 0.2;
    private static final int STRIKES = 2;

    private final double halfTrack;
    private final double stretch;
    private final double[] last = {Double.NaN, Double.NaN, Double.NaN};
    // Left, then right.
    private final double[] rolled = new double[2];
    private final double[] seen = new double[2];
    private final double[] seconds = new double[2];
    private final double[] vaguest = new double[2];
    private final int[] strikes = new int[2];

    WheelsAgainstPoses(PoseSettings settings, double track) {
        halfTrack = track / 2;
        double arm = halfTrack + Math.hypot(settings.tag().x(), settings.tag().y());
        stretch = Math.max(STRETCH, STRETCH_SIGMAS * (settings.positionNoise() + arm * settings.yawNoise()));
    }

    void roll(double left, double right, double duration) {
        rolled[0] += left;
        rolled[1] += right;
        seconds[0] += rolled[0] == 0 ? 0 : duration;
        seconds[1] += rolled[1] == 0 ? 0 : duration;
    }

    /**
     * Takes a measured pose of the axle, from the time up to which the wheels have been rolled.
     *
     * @param deviation what this pose has beyond the usual noise; a vague one needs a longer stretch to show anything
     */
    void see(double x, double y, double yaw, double deviation) {
        vaguest[0] = Math.max(vaguest[0], deviation);
        vaguest[1] = Math.max(vaguest[1], deviation);
        if (Double.isNaN(last[0])) {
            forget();
        } else {
            double turn = State.wrap(yaw - last[2]);
            double run = (x - last[0]) * Math.cos(last[2] + turn / 2) + (y - last[1]) * Math.sin(last[2] + turn / 2);
            judge(0, run - halfTrack * turn);
            judge(1, run + halfTrack * turn);
        }
        last[0] = x;
        last[1] = y;
        last[2] = yaw;
    }

    private void judge(int wheel, double travel) {
        seen[wheel] += travel;
        if (Math.abs(rolled[wheel]) >= Math.max(stretch, Math.min(STRETCH_SIGMAS * vaguest[wheel], LONGEST_STRETCH))
                && seconds[wheel] >= STRETCH_TIME) {
            boolean telling = STRETCH_SIGMAS * vaguest[wheel] <= LONGEST_STRETCH;
            strikes[wheel] = telling && seen[wheel] / rolled[wheel] < LEAST_SHARE ? strikes[wheel] + 1 : 0;
            rolled[wheel] = seen[wheel] = seconds[wheel] = vaguest[wheel] = 0;
        }
    }

    boolean broken() {
        return strikes[0] >= STRIKES || strikes[1] >= STRIKES;
    }

    void forget() {
        for (int wheel = 0; wheel < 2; wheel++) {
            rolled[wheel] = seen[wheel] = seconds[wheel] = 0;
            strikes[wheel] = 0;
        }
    }

    void transfer(Tape tape) {
        tape.all(last);
        tape.all(rolled);
        tape.all(seen);
        tape.all(seconds);
        tape.all(vaguest);
        tape.all(strikes);
    }
}
