package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;

/**
 * A scan laid on a map.
 *
 * @param estimate from the scan and the guess together
 * @param information what the scan alone says: nothing along a bare corridor
 * @param score from 0 to 1, how closely the returns lie on surfaces
 */
public record Alignment(Estimate estimate, PoseMatrix information, double score) {
    /** Stands in for "unknown" where a covariance must be finite: 3 m and 1 rad. */
    private static final PoseMatrix VAGUE = PoseMatrix.ofDeviations(3, 1).inverse();

    public Pose pose() {
        return estimate.pose();
    }

    /** The covariance of what the scan alone says, if the map were perfect. */
    public PoseMatrix scanCovariance() {
        return information.plus(VAGUE).inverse();
    }
}
