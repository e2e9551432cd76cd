package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A robot's own claims. One is held once the broker has echoed it, every peer that must has acknowledged it or its
 * zone, and no peer's newest message overlaps it. A claim that is given up stays announced until the control thread
 * is out of it.
 */
final class Ledger {
    private record Retired(Claim claim, long version) {}

    final Zones zones = new Zones();
    private final Identity self;
    private final Set<Rule> rules;
    private final Receipts receipts;
    private final List<Claim> active = new ArrayList<>();
    private final List<Retired> retired = new ArrayList<>();
    private long version;

    Ledger(Identity self, Set<Rule> rules, Receipts receipts) {
        this.self = self;
        this.rules = rules;
        this.receipts = receipts;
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
        if (active.remove(claim) && claim.kind() == Claim.Kind.HELD && rules.contains(Rule.KEEP_UNTIL_LEFT)) {
            retired.add(new Retired(claim, ++version));
        }
    }

    /** The robot's way to rest has been proven inside the claims of this version, so older ones are free. */
    void release(long provenVersion) {
        retired.removeIf(old -> old.version <= provenVersion);
    }

    /** The first message of the newest claim that is not held yet, or 0. */
    long newestAsked() {
        long newest = 0;
        for (Claim claim : active) {
            newest = claim.kind() == Claim.Kind.HELD ? newest : Math.max(newest, claim.since());
        }
        return newest;
    }

    /** The first peer that a new claim on this region would have to yield to. */
    Optional<Peer> opponent(Polygon region, Collection<Peer> peers) {
        for (Peer peer : peers) {
            if (overlaps(region, peer, peer.excused() || peer.identity().outranks(self))) {
                return Optional.of(peer);
            }
        }
        return Optional.empty();
    }

    /** Grants what can be granted, and withdraws what must yield. Returns the first message number of each grant. */
    List<Long> settle(Collection<Peer> peers, long echoed) {
        active.removeIf(claim -> claim.kind() == Claim.Kind.PENDING
                && opponent(claim.region(), peers).isPresent());
        List<Long> granted = new ArrayList<>();
        active.replaceAll(claim -> {
            if (claim.kind() == Claim.Kind.HELD
                    || (echoed < claim.since() && rules.contains(Rule.ECHO))
                    || !unanswered(claim, peers).isEmpty()
                    || peers.stream().anyMatch(peer -> overlaps(claim.region(), peer, true))) {
                return claim;
            }
            granted.add(claim.since());
            return new Claim(claim.region(), claim.since(), Claim.Kind.HELD);
        });
        return granted;
    }

    /** The peers whose acknowledgement a claim still needs. */
    List<Peer> unanswered(Claim claim, Collection<Peer> peers) {
        if (claim.kind() == Claim.Kind.HELD || !rules.contains(Rule.ACKNOWLEDGEMENT)) {
            return List.of();
        }
        long foretold = rules.contains(Rule.ZONE_FORETOLD) ? zones.foretold(claim.region()) : 1;
        List<Peer> unanswered = new ArrayList<>();
        for (Peer peer : peers) {
            long seen = receipts.acknowledgedBy(peer);
            if (peer.mustAcknowledge()
                    && seen < claim.since()
                    && (seen < foretold || (rules.contains(Rule.ZONES_APART) && peer.mayClaimIn(claim.region())))) {
                unanswered.add(peer);
            }
        }
        return unanswered;
    }

    private boolean overlaps(Polygon region, Peer peer, boolean pendingToo) {
        for (Claim claim : peer.message().claims()) {
            if ((pendingToo || claim.kind() != Claim.Kind.PENDING)
                    && region.closerThan(claim.region(), Claim.TOUCHING)) {
                return rules.contains(Rule.NO_OVERLAP);
            }
        }
        return false;
    }
}
