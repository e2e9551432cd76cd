package io.clearway.navigate.fleet;

import java.util.Optional;
import java.util.Set;

/**
 * The steps of each connection, and when the roll is called. A robot reads the broker's retained messages (a roll
 * call), announces itself until the broker echoes that, and reads them again.
 */
final class Joining {
    /** Seconds before a roll call is repeated that was not answered, or settled nothing. Each replays the whole fleet. */
    private static final double REPEAT_AFTER = 3;

    private enum Phase {
        AWAY,
        READING,
        ANNOUNCING,
        CONFIRMING,
        READY
    }

    private final Set<Rule> rules;
    private final Roster roster;
    private Phase phase = Phase.AWAY;
    private int lastBegun;
    /** Calls up to these numbers began before the present connection, and before the present phase. */
    private int beforeConnection;

    private int beforePhase;
    private boolean calling;
    private double calledAt = Double.NEGATIVE_INFINITY;
    private long firstOfConnection;

    Joining(Set<Rule> rules, Roster roster) {
        this.rules = rules;
        this.roster = roster;
    }

    boolean connected() {
        return phase != Phase.AWAY;
    }

    boolean maySpeak() {
        return phase != Phase.AWAY && phase != Phase.READING;
    }

    boolean done() {
        return phase == Phase.READY;
    }

    void setConnected(boolean connected, long nextNumber) {
        beforeConnection = lastBegun;
        firstOfConnection = nextNumber;
        enter(connected ? Phase.READING : Phase.AWAY);
    }

    private void enter(Phase next) {
        phase = next;
        beforePhase = lastBegun;
        calling = false;
        calledAt = next == Phase.READY ? calledAt : Double.NEGATIVE_INFINITY;
    }

    /** @param stuck whether someone has long been waited for, whose going offline may have been missed */
    Optional<Integer> rollCallDue(boolean stuck, double now) {
        boolean inTime = now - calledAt >= REPEAT_AFTER || (done() && !calling && roster.learntMore());
        if (!inTime
                || !(phase == Phase.READING
                        || phase == Phase.CONFIRMING
                        || (done() && (stuck || roster.needsRollCall())))) {
            return Optional.empty();
        }
        phase = rules.contains(Rule.ROLL_CALL) ? phase : Phase.READY;
        calling = true;
        calledAt = now;
        lastBegun = roster.beginRollCall();
        return Optional.of(lastBegun);
    }

    /** @param mayAnnounce whether a message of this robot's may replace the one that the broker holds */
    void rollCallDone(int call, boolean mayAnnounce) {
        if (call <= beforeConnection) {
            roster.discardRollCall();
            return;
        }
        roster.endRollCall(call);
        calling = false;
        if (phase == Phase.READING && mayAnnounce) {
            enter(rules.contains(Rule.ANNOUNCEMENT) ? Phase.ANNOUNCING : Phase.READY);
        } else if (phase == Phase.CONFIRMING && call > beforePhase) {
            enter(Phase.READY);
        }
    }

    void echoed(long number) {
        if (phase == Phase.ANNOUNCING && number >= firstOfConnection) {
            enter(Phase.CONFIRMING);
        }
    }
}
