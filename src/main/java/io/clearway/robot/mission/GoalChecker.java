package io.clearway.robot.mission;

import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Tolerance;
import io.clearway.robot.loop.Snapshot;

/** Judges whether a robot that rests has reached its goal. The estimate may be off, so it must be well inside the tolerance. */
record GoalChecker(Goal goal, Tolerance tolerance) {
    /** The shares of the tolerance that count with an exact pose, and with the least certain one. */
    private static final double MOST_SHARE = 0.95;

    private static final double LEAST_SHARE = 0.5;
    /** After this many attempts the whole tolerance counts, so that the robot does not try for ever. */
    private static final int STRICT_ATTEMPTS = 3;

    /** In tolerances: so far from its goal a robot was moved, as no noise in its poses would take it there. */
    private static final double MOVED = 2;

    boolean movedAway(Snapshot snapshot, double radius) {
        Tolerance loose = new Tolerance(
                MOVED * tolerance.position() + snapshot.uncertainty,
                MOVED * tolerance.yaw() + snapshot.uncertainty / radius);
        return !goal.holds(snapshot.state, loose, 1);
    }

    boolean reached(Snapshot snapshot, int attempts) {
        double share = attempts >= STRICT_ATTEMPTS
                ? 1
                : Math.max(LEAST_SHARE, MOST_SHARE - snapshot.uncertainty / tolerance.position());
        return goal.holds(snapshot.state, tolerance, share);
    }
}
