package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A robot's own claims. One is held once the broker has echoed it, every peer that must has acknowledged it, and no
 * peer's newest message overlaps it. A claim that is given up stays announced until the control thread is out of it.
 */
final class Ledger {
    /** The acknowledgement rule, which a test replaces to show that it is needed. */
    interface AckRule {
        boolean satisfied(Peer peer, Identity self, long since);

        AckRule REQUIRED = (peer, self, since) -> {
            PeerMessage.Ack ack = peer.message().acks().get(self.id());
            return !peer.mustAcknowledge() || (ack != null && ack.session() == self.session() && ack.number() >= since);
        };
    }

    private record Retired(Claim claim, long version) {}

    private final Identity self;
    private final AckRule rule;
    private final List<Claim> active = new ArrayList<>();
    private final List<Retired> retired = new ArrayList<>();
    private long version;

    Ledger(Identity self, AckRule rule) {
        this.self = self;
        this.rule = rule;
    }

    List<Claim> active() {
        return List.copyOf(active);
    }

    List<Claim> announced() {
        return Stream.concat(active.stream(), retired.stream().map(Retired::claim))
                .toList();
    }

    /** Rises whenever a held claim is given up. */
    long version() {
        return version;
    }

    /** A region inside a held one is held at once: every message since that one's first has covered it. */
    void ask(Polygon region, long nextNumber, Claim.Kind kind) {
        Optional<Claim> cover = active.stream()
                .filter(claim ->
                        claim.kind() == Claim.Kind.HELD && claim.region().contains(region, 0))
                .findFirst();
        active.add(cover.map(held -> new Claim(region, held.since(), Claim.Kind.HELD))
                .orElse(new Claim(region, nextNumber, kind)));
    }

    void giveUp(Claim claim) {
        if (active.remove(claim) && claim.kind() == Claim.Kind.HELD) {
            retired.add(new Retired(claim, ++version));
        }
    }

    /** The robot's way to rest has been proven inside the claims of this version, so older ones are free. */
    void release(long provenVersion) {
        retired.removeIf(old -> old.version <= provenVersion);
    }

    /** The first peer that a new claim on this region would have to yield to. */
    Optional<Peer> opponent(Polygon region, Collection<Peer> peers) {
        return peers.stream()
                .filter(peer ->
                        overlaps(region, peer, peer.excused() || peer.identity().outranks(self)))
                .findFirst();
    }

    /** Grants what can be granted, and withdraws what must yield. Returns the first message number of each grant. */
    List<Long> settle(Collection<Peer> peers, long echoed) {
        active.removeIf(claim -> claim.kind() == Claim.Kind.PENDING
                && opponent(claim.region(), peers).isPresent());
        List<Long> granted = new ArrayList<>();
        active.replaceAll(claim -> {
            if (claim.kind() == Claim.Kind.HELD
                    || echoed < claim.since()
                    || !peers.stream()
                            .allMatch(peer -> rule.satisfied(peer, self, claim.since())
                                    && !overlaps(claim.region(), peer, true))) {
                return claim;
            }
            granted.add(claim.since());
            return new Claim(claim.region(), claim.since(), Claim.Kind.HELD);
        });
        return granted;
    }

    /** The peers whose acknowledgement of a message is still missing. */
    List<Peer> silent(Collection<Peer> peers, long number) {
        return peers.stream()
                .filter(peer -> !rule.satisfied(peer, self, number))
                .toList();
    }

    private static boolean overlaps(Polygon region, Peer peer, boolean pendingToo) {
        for (Claim claim : peer.message().claims()) {
            if ((pendingToo || claim.kind() != Claim.Kind.PENDING) && region.closerThan(claim.region(), 1e-6)) {
                return true;
            }
        }
        return false;
    }
}
