package io.clearway.robot.mission;

import io.clearway.robot.io.Code;

/** The codes of a mission's events and waits. */
public enum MissionCode implements Code {
    POINT_PASSED,
    STOP_REACHED,
    AT_STOP,
    PAUSED,
    RESUMED,
    APPENDED,
    TOO_MANY_STEPS,
    UNDER_ORDERS
}
