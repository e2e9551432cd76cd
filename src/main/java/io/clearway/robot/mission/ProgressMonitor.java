package io.clearway.robot.mission;

import io.clearway.core.model.State;
import io.clearway.robot.loop.Snapshot;

/** Judges whether a robot is still getting anywhere on its way to a goal. */
final class ProgressMonitor {
    /** Seconds without getting nearer the goal before giving up, and when only a peer's new orders could help. */
    private static final double GIVE_UP_AFTER = 60;

    private static final double GIVE_UP_WHEN_HOPELESS = 5;
    /** Seconds for which a route must be followed to count as a detour, not a shuffle. */
    private static final double DETOUR = 10;
    /** Routes in a row that end or stall, with no peer to blame and no progress. */
    private static final int MAX_ATTEMPTS = 8;

    private final double leastGain;
    private double progressAt;
    private double nearest = Double.POSITIVE_INFINITY;
    private int attempts;

    /** @param leastGain the metres by which the way left must shrink to count as progress */
    ProgressMonitor(double now, double leastGain) {
        this.leastGain = leastGain;
        progressAt = now;
    }

    /** The robot is on a route to its goal, with this many metres left. */
    void approaching(double now, double left, Snapshot snapshot) {
        if (left < nearest - leastGain) {
            attempts = 0;
        } else if (!isOnDetour(snapshot)) {
            return;
        }
        nearest = left;
        progressAt = now;
    }

    private static boolean isOnDetour(Snapshot snapshot) {
        return !snapshot.stalled && snapshot.routeClock > DETOUR && !State.resting(snapshot.state);
    }

    /** Time that is no sign of being stuck, such as that spent at the goal. */
    void excuse(double now) {
        progressAt = now;
    }

    void attemptFailed() {
        attempts++;
    }

    void forgetAttempts() {
        attempts = 0;
    }

    int attempts() {
        return attempts;
    }

    boolean outOfAttempts() {
        return attempts >= MAX_ATTEMPTS;
    }

    double secondsWithoutProgress(double now) {
        return now - progressAt;
    }

    boolean outOfTime(double now, boolean hopeless) {
        return secondsWithoutProgress(now) > (hopeless ? GIVE_UP_WHEN_HOPELESS : GIVE_UP_AFTER);
    }
}
