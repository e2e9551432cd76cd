package io.clearway.navigate.fleet;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Acknowledgements in both directions: those that have come, those that are awaited, and those that are owed. */
final class Receipts {
    /** Seconds after which a question that is asked again means that the answer was lost, and is not just on its way. */
    private static final double ANSWER_LOST = 0.25;

    private record Stamp(long number, double time) {}

    /** The highest number that a peer has acknowledged in a session, of those above a floor. */
    private record Received(long session, long floor, long number) {}

    private final Identity self;
    private final Map<String, Received> received = new HashMap<>();

    private final Map<String, Stamp> sent = new HashMap<>();
    private final Map<String, Stamp> awaited = new TreeMap<>();
    private boolean owed;

    Receipts(Identity self) {
        this.self = self;
    }

    /**
     * Takes in any message of a peer, of which {@code newest} is the newest.
     *
     * @param floor when the peer's session changes, only acknowledgements above this count: a late message of a run that has ended can have none
     */
    void hear(PeerMessage message, Peer newest, boolean news, long floor, double now) {
        String id = newest.id();
        long session = message.sender().session();
        if (session != newest.identity().session()) {
            // It may have been restarted, and must learn where its numbers had got to.
            sent.remove(id);
            owed = true;
            return;
        }
        Received known = received.getOrDefault(id, new Received(session, 0, 0));
        if (known.session != session) {
            known = new Received(session, floor, 0);
        }
        PeerMessage.Ack ack = message.acks().get(self.id());
        if (ack != null && ack.session() == self.session() && ack.number() > Math.max(known.floor, known.number)) {
            known = new Received(session, known.floor, ack.number());
        }
        received.put(id, known);
        owed |= news && asksForAnswer(message, now);
    }

    private boolean asksForAnswer(PeerMessage message, double now) {
        if (message.scope().isEmpty()) {
            return message.claims().stream().anyMatch(claim -> claim.kind() != Claim.Kind.HELD);
        }
        PeerMessage.Scope scope = message.scope().get();
        if (!scope.awaits().contains(self.id())) {
            return false;
        }
        Stamp last = sent.get(message.sender().id());
        return last == null || last.number < scope.wanted() || now - last.time > ANSWER_LOST;
    }

    long acknowledgedBy(Peer peer) {
        Received known = received.get(peer.id());
        return known == null ? 0 : known.number;
    }

    /** Whether a peer is waiting for this robot's next message. */
    boolean owed() {
        return owed;
    }

    /** The acknowledgements for a message that is sent now: of the peers that need one, among those given. */
    Map<String, PeerMessage.Ack> issue(Collection<Peer> peers, double now) {
        owed = false;
        Map<String, PeerMessage.Ack> acks = new TreeMap<>();
        for (Peer peer : peers) {
            Stamp last = sent.get(peer.id());
            Optional<PeerMessage.Scope> scope = peer.message().scope();
            if (last == null
                    || scope.isEmpty()
                    || last.number < scope.get().since()
                    || (!peer.excused() && scope.get().awaits().contains(self.id()))) {
                long number = peer.message().number();
                acks.put(peer.id(), new PeerMessage.Ack(peer.identity().session(), number));
                sent.put(peer.id(), new Stamp(number, now));
            }
        }
        return acks;
    }

    /** From now on, and even if the claim is withdrawn, this peer's acknowledgement of a message is waited for. */
    void await(Peer peer, long number, double now) {
        awaited.putIfAbsent(peer.id(), new Stamp(number, now));
    }

    /** Stops waiting for those who have answered, or need not. */
    void review(Roster roster) {
        awaited.entrySet()
                .removeIf(entry -> roster.peer(entry.getKey())
                        .filter(peer -> peer.mustAcknowledge() && acknowledgedBy(peer) < entry.getValue().number)
                        .isEmpty());
    }

    Set<String> awaited() {
        return new TreeSet<>(awaited.keySet());
    }

    /** The highest number that a peer is awaited for. */
    long wanted() {
        return awaited.values().stream().mapToLong(Stamp::number).max().orElse(0);
    }

    /** A peer that has been awaited since before a time. */
    Optional<String> awaitedBefore(double time) {
        for (Map.Entry<String, Stamp> entry : awaited.entrySet()) {
            if (entry.getValue().time < time) {
                return Optional.of(entry.getKey());
            }
        }
        return Optional.empty();
    }

    void forget(String id) {
        received.remove(id);
        sent.remove(id);
        awaited.remove(id);
    }
}
