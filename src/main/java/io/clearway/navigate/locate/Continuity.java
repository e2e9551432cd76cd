package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;

/**
 * Judges whether a tracked pose still fits. Clutter may hide most of the map, but it comes into view bit by bit and lets
 * no beam through a wall. A robot that is carried off breaks one rule or the other.
 */
public final class Continuity {
    /** The least share of returns on the map, and the most through its walls. */
    private static final double LEAST_HITS = 0.1;

    private static final double MOST_THROUGH = 0.3;
    /** Hits may fall at any rate while the pose is within these variances of the odometry's, and few beams pass walls. */
    private static final double AS_EXPECTED = 12;

    private static final double NEXT_TO_NONE = 0.03;
    /** Then even this share will do, if the map went out of sight bit by bit. */
    private static final double GLIMPSE = 0.02;
    /** How much of what is usual each scan replaces. */
    private static final double FOLLOWING = 0.3;
    /** Scans in a row that may fail, as when someone walks past the lidar, before the pose is given up. */
    private static final int GRACE = 10;

    /** The share of the usual hits that one scan may fall to. After a miss it must do better, by half of the rest. */
    private final double sudden;

    private double usualHits;
    private int misses;

    private Continuity(double sudden, double usualHits) {
        this.sudden = sudden;
        this.usualHits = usualHits;
    }

    /** @param expectedHits the share of returns that the first scan should have on the map */
    static Continuity onKnownMap(double expectedHits) {
        return new Continuity(0.7, expectedHits);
    }

    /** A step through a door shows much that a growing map does not have yet. */
    public static Continuity onGrowingMap() {
        return new Continuity(0.5, 0);
    }

    /** Judges the fit at the pose that was found, given the one that the odometry predicted. */
    public boolean holds(Fit fit, Estimate predicted, Pose found) {
        boolean hidden = fit.through() <= NEXT_TO_NONE && predicted.squaredDeviationsTo(found) < AS_EXPECTED;
        double share = misses > 0 ? (1 + sudden) / 2 : sudden;
        double least =
                hidden ? State.clamp(usualHits / 4, GLIMPSE, LEAST_HITS) : Math.max(LEAST_HITS, share * usualHits);
        boolean holds = fit.hits() >= least && (hidden || fit.through() <= Math.min(MOST_THROUGH, fit.hits() / 2));
        misses = holds ? 0 : misses + 1;
        usualHits += holds ? FOLLOWING * (fit.hits() - usualHits) : 0;
        return holds;
    }

    public boolean broken() {
        return misses > GRACE;
    }
}
