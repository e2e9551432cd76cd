package io.clearway.robot.place;

import io.clearway.robot.io.Code;

/** The codes of a robot that finds its own place. */
public enum PlaceCode implements Code {
    LOCATING,
    LOST,
    LOCATED,
    MAP_SAVED,
    MAP_NOT_SAVED
}
