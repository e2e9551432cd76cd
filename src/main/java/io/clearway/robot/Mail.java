package io.clearway.robot;

import io.clearway.core.motion.Goal;
import io.clearway.navigate.fleet.PeerMessage;

/** What reaches the supervisor from other threads, already checked. */
sealed interface Mail {
    record GoTo(String id, Goal goal) implements Mail {}

    record Cancel() implements Mail {}

    /**
     * Release the interlock.
     *
     * @param trips the interlock's count when the reset came, so that it cannot undo a later stop
     */
    record Reset(long trips) implements Mail {}

    record Refused(String id, String reason) implements Mail {}

    record Connection(boolean up, String reason) implements Mail {}

    record RollCallDone(int number) implements Mail {}

    record Heard(PeerMessage message) implements Mail {}

    record Presence(String robot, boolean online) implements Mail {}

    record Clear(String robot) implements Mail {}
}
