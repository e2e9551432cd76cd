package io.clearway.navigate.fleet;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** The rules that the proof in docs/fleet.md rests on. A robot keeps them all; a test takes each out to show its need. */
enum Rule {
    /** A claim is held only once the broker has echoed it. */
    ECHO,
    /** ... and every peer has acknowledged it, or its zone. */
    ACKNOWLEDGEMENT,
    /** ... and it overlaps nothing in any peer's newest message. */
    NO_OVERLAP,
    /** ... and it is known where every robot with a status stands. */
    NO_STRANGER,
    /** An acknowledged zone serves only for a claim outside the peer's own zone. */
    ZONES_APART,
    /** ... that has been in every zone since the acknowledged one. */
    ZONE_FORETOLD,
    /** Only a peer's highest-numbered message counts. */
    NEWEST,
    /** A claim that is given up stays announced until the robot is out of it. */
    KEEP_UNTIL_LEFT,
    /** Each connection waits for the end of a roll call. */
    ROLL_CALL,
    /** A newcomer is echoed and calls the roll again, for the sake of peers that do not wait for strangers. */
    ANNOUNCEMENT,
    /** A peer is excused only if an earlier roll call found it offline. */
    OFFLINE_FIRST,
    /** ... and a later one replayed its last message. */
    LAST_WORD,
    /** ... and it has given no sign of life since the first of them began. */
    NO_SIGN_OF_LIFE,
    /** A peer that says it was refused is still waited for, until a roll call has confirmed that. */
    REFUSAL_CONFIRMED,
    /** Excuses and acknowledged zones count only within one connection. */
    LAPSE,
    /** When a peer's session changes, only its acknowledgements of later messages count. */
    NEW_RUN,
    /** A restarted robot announces its old claims until it knows where it is. */
    INHERITANCE;

    static final Set<Rule> ALL = Collections.unmodifiableSet(EnumSet.allOf(Rule.class));
}
