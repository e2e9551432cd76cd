package io.clearway.navigate.fleet;

import java.util.List;
import java.util.Map;

/**
 * All that a robot tells the fleet. Each message replaces every one with a lower number, so any may be lost.
 *
 * @param acks the newest message seen from each peer
 */
public record PeerMessage(
        int version,
        Identity sender,
        long number,
        Membership membership,
        Map<String, Ack> acks,
        List<Claim> claims,
        Intent intent) {
    public static final int VERSION = 1;

    public record Ack(long session, long number) {}

    public enum Membership {
        JOINING,
        MEMBER,
        /** It does not fit this fleet, and will not move until it is restarted. */
        REFUSED
    }
}
