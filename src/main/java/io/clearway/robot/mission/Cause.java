package io.clearway.robot.mission;

import io.clearway.robot.io.Code;

/** The codes of events and of waiting, other than those of a {@link io.clearway.robot.io.Fault}. */
public enum Cause implements Code {
    GOAL_ACCEPTED,
    GOAL_REACHED,
    BACK_AT_GOAL,
    CANCELLED,
    REPLACED,
    NO_GOAL,
    NO_WAY,
    STUCK,
    NO_PROGRESS,
    BLOCKED,
    TIGHT_WAY,
    MOVED_FROM_GOAL,
    SEARCHING,
    MAKING_WAY,
    WAITING_FOR_PEER,
    RESET,
    STOPPED_AGAIN,
    SHUTTING_DOWN,
    STARTING,
    NO_POSES,
    STALE_POSE,
    POSES_BACK,
    POSE_JUMPED,
    NO_BROKER,
    BROKER_LOST
}
