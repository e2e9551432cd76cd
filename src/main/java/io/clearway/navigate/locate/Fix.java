package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;

/** What one scan says about where the robot is. */
public sealed interface Fix {
    /**
     * The place is known.
     *
     * @param covariance of the pose, from all scans and odometry so far
     * @param scanCovariance of what this scan alone adds, for a filter that has the odometry already
     */
    record Known(Pose pose, PoseMatrix covariance, PoseMatrix scanCovariance) implements Fix {
        public static Known of(Alignment alignment, SurfaceMap map) {
            PoseMatrix floor = PoseMatrix.ofDeviations(
                    map.accuracy().position(), map.accuracy().yaw());
            return new Known(
                    alignment.pose(),
                    alignment.estimate().covariance().plus(floor),
                    alignment.scanCovariance().plus(floor));
        }
    }

    /** The place is not known, and why. */
    enum Unknown implements Fix {
        BLIND("the lidar sees too little"),
        MISMATCH("the scans do not fit the map here"),
        NO_PLACE("the scans fit no place on the map"),
        AMBIGUOUS("the scans fit more than one place on the map"),
        UNCONFIRMED("one place fits, and is being checked");

        private final String reason;

        Unknown(String reason) {
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }
    }
}
