package io.clearway.robot.record;

import io.clearway.robot.setup.RobotSetup;

/** What a recording begins with, so that it replays alone. A setup holds no address, user name or password. */
public record Opening(RobotSetup setup, Checkpoint checkpoint) {}
