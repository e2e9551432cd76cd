package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;

/** Turns scans into poses, on a map that it was given or that it makes. */
public interface PlaceKeeper {
    /** Takes a scan in, with the odometry's motion since the last scan, in the robot's frame at that scan */
    Fix step(Pose step, Returns returns);

    /** Takes a user's word for roughly where the robot is. It holds unless the scans contradict it. */
    void startAt(Pose pose);
}
