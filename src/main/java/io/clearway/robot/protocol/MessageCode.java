package io.clearway.robot.protocol;

import io.clearway.robot.io.Code;

/** The codes of trouble with messages. */
public enum MessageCode implements Code {
    BAD_MESSAGE,
    BAD_GOAL,
    FRAME_UNCHECKED,
    READING_OBSTACLES,
    OBSTACLE_NOT_HELD
}
