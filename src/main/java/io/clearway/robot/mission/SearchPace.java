package io.clearway.robot.mission;

import io.clearway.core.motion.Route;
import io.clearway.robot.loop.Snapshot;

/** How long a robot's route searches take. On a small board it and its peers move on meanwhile, and plans allow for that. */
final class SearchPace {
    /** Seconds assumed until a search has been timed: a quick one, and a control step. */
    private static final double FIRST_GUESS = 0.2;
    /** Seconds beyond which a robot has driven too far from where a search began to join the route that it finds. */
    private static final double SLOW = 0.6;
    /** The weight of the newest search in the average. */
    private static final double WEIGHT = 0.5;
    /** Seconds that a route found in time is kept for a robot that is late at its start. */
    private static final double GRACE = 0.6;
    /** Seconds without a look at a search, as while the robot is held, after which it is not known when it ended. */
    private static final double UNWATCHED = 0.5;

    private double seconds = FIRST_GUESS;
    private double expected;
    private boolean timed;
    private double beganAt;
    private double lookedAt;
    private boolean running;
    /** The time on the old route at which the new one starts, or minus infinity if it starts where the robot was. */
    private double joinAt = Double.NEGATIVE_INFINITY;

    double seconds() {
        return seconds;
    }

    boolean slow() {
        return seconds > SLOW;
    }

    double beganAt() {
        return beganAt;
    }

    /** Times a search from where the robot is, and returns that state. */
    double[] beginHere(Snapshot snapshot, double now) {
        begin(Double.NEGATIVE_INFINITY, now);
        return snapshot.state.clone();
    }

    /** Times a search from where the robot will be when it ends, and returns that state. */
    double[] beginAhead(Route route, Snapshot snapshot, double now) {
        begin(Math.min(snapshot.routeClock + seconds, route.duration()), now);
        return route.at(joinAt);
    }

    private void begin(double join, double now) {
        joinAt = join;
        beganAt = now;
        lookedAt = now;
        running = true;
    }

    /** Call at each step at which the search has not ended. */
    void stillRunning(double now) {
        lookedAt = now;
    }

    /** Call once the search has ended. Returns whether it is time to act on what it found. */
    boolean due(Snapshot snapshot, double now) {
        if (running) {
            running = false;
            expected = seconds;
            if (now - lookedAt < UNWATCHED) {
                seconds += (timed ? WEIGHT : 1) * (now - beganAt - seconds);
                timed = true;
            }
        }
        return snapshot.routeClock >= joinAt || now > beganAt + expected + GRACE;
    }

    /** Whether the robot was held up, and is not where the search took it to be. */
    boolean missed(Snapshot snapshot) {
        return snapshot.routeClock < joinAt;
    }
}
