package io.clearway.adapter.mqtt;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalInt;

/**
 * Tells when a broker has replayed its retained messages, which MQTT has no word for. The robot retains a marker, and
 * subscribes to it after all else, so that the marker comes the same way as the rest and last. MQTT does not promise
 * that order either, so every replay tests it. One of these serves one connection.
 */
final class RollCalls {
    /** The number of the replay that opens a connection, of the robot's commands and the obstacles. */
    static final int OPENING = 0;

    private final Deque<Integer> open = new ArrayDeque<>();
    private boolean flagsReplays;
    private boolean ownStatusCame;
    private boolean disorderly;

    synchronized void begin(int number) {
        open.add(number);
    }

    /** The robot's own status is retained before any roll call, so a call without it is not complete. */
    synchronized void hearOwnStatus(boolean flaggedAsReplay) {
        ownStatusCame |= flaggedAsReplay || !flagsReplays;
    }

    /** Takes note of a replayed message. Returns true, once, if it came after the marker that should have followed it. */
    synchronized boolean isFirstStraggler() {
        boolean first = open.isEmpty() && !disorderly;
        disorderly |= first;
        return first;
    }

    /** Returns the number of the call that this copy of the marker completes, if it does. */
    synchronized OptionalInt hearMarker(boolean flaggedAsReplay) {
        // Moquette flags no replay. Where a broker does, a copy without the flag is the echo of its publication.
        flagsReplays |= flaggedAsReplay;
        if (open.isEmpty() || (flagsReplays && !flaggedAsReplay)) {
            return OptionalInt.empty();
        }
        int number = open.remove();
        boolean complete = number == OPENING || (ownStatusCame && !disorderly);
        ownStatusCame = false;
        return complete ? OptionalInt.of(number) : OptionalInt.empty();
    }
}
