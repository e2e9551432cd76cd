package io.clearway.robot.sight;

import io.clearway.robot.io.Code;

/** The codes of what a lidar makes a robot do. */
public enum SightCode implements Code {
    NO_SCANS,
    STALE_SCANS,
    BLIND_LIDAR,
    SCANS_BACK,
    AVOIDING
}
