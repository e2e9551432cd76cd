package io.clearway.core.scan;

import io.clearway.core.geometry.Pose;

/**
 * What is known about a robot's lidar.
 *
 * @param mount where it sits in the robot's frame
 * @param fov the angle that it sees, centred on its own x axis
 * @param beams about how many ranges one scan has
 * @param rate scans a second
 * @param noise the standard deviation of a range
 */
public record LidarSettings(
        Pose mount, double fov, int beams, double minRange, double maxRange, double rate, double noise) {
    public static final double FULL_TURN = 2 * Math.PI;

    public LidarSettings {
        if (!(fov > 0 && beams > 1 && beams <= Scan.MAX_BEAMS && rate > 0 && noise >= 0)) {
            throw new IllegalArgumentException(
                    "a lidar needs a field of view and a rate above 0, and 2 to " + Scan.MAX_BEAMS + " beams");
        }
        if (!(minRange >= 0 && maxRange > minRange && Double.isFinite(maxRange))) {
            throw new IllegalArgumentException("a lidar's range is [min, max] with 0 <= min < max");
        }
        fov = Math.min(fov, FULL_TURN);
    }

    /** Whether it has no blind sector, or one of only a few beams. */
    public boolean seesAllRound() {
        return fov > 0.98 * FULL_TURN;
    }
}
