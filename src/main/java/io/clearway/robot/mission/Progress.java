package io.clearway.robot.mission;

import java.util.Optional;

/**
 * How far a mission has got. Beyond the route that is known, distance and time go by straight lines. For a mission
 * without end they are those of this lap, and a wait until told counts as no time.
 *
 * @param step the one that the robot is heading for or waiting at, from 1
 * @param lap from 1
 */
public record Progress(
        String id,
        long step,
        long steps,
        long lap,
        Optional<String> place,
        boolean paused,
        double metresLeft,
        double secondsLeft) {}
