package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * All that a robot tells the fleet. Each message replaces every one with a lower number, so any may be lost.
 *
 * @param acks the newest message seen from each peer that needs to know
 * @param claimsKnown false if the message is of another version, and its claims cannot be read
 * @param scope absent if the sender may claim ground anywhere, and acknowledges and awaits everyone
 */
public record PeerMessage(
        int version,
        Identity sender,
        long number,
        Membership membership,
        Map<String, Ack> acks,
        List<Claim> claims,
        boolean claimsKnown,
        Optional<Scope> scope,
        Intent intent) {
    public static final int VERSION = 1;

    public record Ack(long session, long number) {}

    /**
     * Whom a robot concerns.
     *
     * @param zone contains its claims, and those that it expects to ask for soon
     * @param since the first message with this zone, which every peer should acknowledge when it next speaks
     * @param awaits the peers that should at once acknowledge message {@code wanted} or a later one
     */
    public record Scope(Polygon zone, long since, Set<String> awaits, long wanted) {}

    public enum Membership {
        JOINING,
        MEMBER,
        /** It does not fit this fleet, and will not move until it is restarted. */
        REFUSED
    }
}
