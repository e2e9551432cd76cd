package io.clearway.robot.mission;

import io.clearway.core.motion.Goal;

/** What a robot can be asked to do, in any protocol. An emergency stop is not here: it trips the interlock at once. */
public sealed interface Command extends Mail {
    record GoTo(String id, Goal goal) implements Command {}

    /** Drive at these rates for a moment. It must be repeated for the robot to keep going. */
    record Steer(double speed, double turnRate) implements Command {}

    record Cancel() implements Command {}

    /**
     * Release the interlock.
     *
     * @param trips the interlock's count when the reset came, so that it cannot undo a later stop
     */
    record Reset(long trips) implements Command {}
}
