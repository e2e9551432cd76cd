package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.input.Text;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One robot's side of the claim protocol: what it makes of the broker's and its peers' words, and what it says. */
public final class Member {
    /** Seconds without an echo or an acknowledgement after which the silence is reported. */
    private static final double OVERDUE = 2;
    /** A broker declares a dead robot offline within these seconds, unless it went down with that robot. */
    private static final double LONG_SILENCE = 10;
    /** Seconds after which a question is asked again: just over a round trip on a good network. */
    private static final double ASK_AGAIN = 0.19;
    /** Seconds assumed until one has been measured: a control step each way, and some network. */
    private static final double FIRST_ROUND_TRIP = 0.15;
    /** The weights of a new round trip in the average. Too short a guess stops the robot, so it rises faster. */
    private static final double RISING = 0.3;

    private static final double FALLING = 0.05;
    /** Enough to reach back past any wait, at the fastest control rate. */
    private static final int REMEMBERED_MESSAGES = 1000;

    final Ledger ledger;
    private final Identity self;
    private final Set<Rule> rules;
    private final Roster roster;
    private final Joining joining;
    private final Receipts receipts;
    private final Consumer<String> warnings;
    private final NavigableMap<Long, Double> sentAt = new TreeMap<>();
    private final Set<String> warnedOf = new HashSet<>();
    private PeerMessage.Membership membership = PeerMessage.Membership.JOINING;
    private Optional<String> refusal = Optional.empty();
    private long number;
    private long echoed;
    private double roundTrip = FIRST_ROUND_TRIP;
    private double strangersSince = Double.POSITIVE_INFINITY;
    /** Whether the broker knew this robot before this run, and that run's claims, which stand until it is located. */
    private boolean ranBefore;

    private Optional<List<Claim>> inherited = Optional.empty();

    public Member(Identity self, Consumer<String> warnings) {
        this(self, warnings, Rule.ALL);
    }

    Member(Identity self, Consumer<String> warnings, Set<Rule> rules) {
        this.self = self;
        this.warnings = warnings;
        this.rules = rules;
        roster = new Roster(rules);
        joining = new Joining(rules, roster);
        receipts = new Receipts(self);
        ledger = new Ledger(self, rules, receipts);
    }

    public Identity identity() {
        return self;
    }

    public Collection<Peer> peers() {
        return roster.peers();
    }

    /** Seconds from asking for a claim to holding it, lately. */
    public double roundTrip() {
        return roundTrip;
    }

    public boolean ready() {
        return joining.done() && membership == PeerMessage.Membership.MEMBER;
    }

    /** Why this robot may not join, if it may not. */
    public Optional<String> refusal() {
        return refusal;
    }

    /** Takes no more claims until it is restarted. */
    public void refuse(String reason) {
        membership = PeerMessage.Membership.REFUSED;
        refusal = refusal.or(() -> Optional.of(reason));
    }

    /** Call with true once the broker has the robot's "online" of a new connection. */
    public void setConnected(boolean connected) {
        joining.setConnected(connected, number + 1);
        roster.reconnect();
        if (rules.contains(Rule.LAPSE)) {
            ledger.zones.restart(number + 1);
        }
    }

    /** The number of a roll call to begin now, if one is due. */
    public Optional<Integer> rollCallDue(double now) {
        return joining.rollCallDue(receipts.awaitedBefore(now - LONG_SILENCE).isPresent(), now);
    }

    /** The broker has replayed every status for this call, and the messages that it did not lose. */
    public void rollCallDone(int call) {
        joining.rollCallDone(
                call,
                !ranBefore || inherited.isPresent() || !ledger.active().isEmpty() || !rules.contains(Rule.INHERITANCE));
        admit();
    }

    /** Decides whether this robot fits the fleet, once it has heard all who were there before it. */
    private void admit() {
        if (membership == PeerMessage.Membership.JOINING && joining.done() && !roster.hasUnheard()) {
            membership = PeerMessage.Membership.MEMBER;
            peers().stream()
                    .filter(peer -> peer.message().membership() != PeerMessage.Membership.REFUSED
                            && !roster.isOffline(peer.id()))
                    .forEach(peer -> mismatch(peer.message()).ifPresent(this::refuse));
        }
    }

    /** Takes in a message, which is {@code replayed} if the broker sent it from its store. */
    public void hear(PeerMessage message, boolean replayed, double now) {
        String id = message.sender().id();
        if (id.equals(self.id())) {
            hearSelf(message, replayed);
        } else if (hasRoomFor(id)) {
            boolean news = roster.hear(message, replayed, now);
            receipts.hear(message, roster.peer(id).orElseThrow(), news, rules.contains(Rule.NEW_RUN) ? number : 0, now);
            PeerMessage.Ack ack = message.acks().get(self.id());
            if (ack != null && ack.session() != self.session()) {
                // The peer remembers an earlier run of this robot, and ignores numbers below that one's.
                number = Math.max(number, ack.number());
            }
            mismatch(message).filter(reason -> warnedOf.add(id)).ifPresent(warnings);
            admit();
        }
    }

    private void hearSelf(PeerMessage message, boolean replayed) {
        if (message.sender().session() == self.session()) {
            echoed = Math.max(echoed, message.number());
            joining.echoed(echoed);
        } else if (sentAt.isEmpty() || replayed) {
            number = Math.max(number, message.number());
            if (sentAt.isEmpty() && message.claimsKnown() && rules.contains(Rule.INHERITANCE)) {
                ranBefore = true;
                inherited = replayed ? Optional.of(message.claims()) : inherited;
            }
        } else if (message.number() >= sentAt.firstKey()) {
            refuse("another running robot has the id " + Text.quote(self.id()) + "; give each robot its own");
        }
    }

    /** A status. This robot's own, from before its first connection, says that it has run before. */
    public void setOnline(String id, boolean online, boolean replayed) {
        if (id.equals(self.id())) {
            ranBefore |= !joining.connected() && sentAt.isEmpty();
        } else if (hasRoomFor(id)) {
            roster.setOnline(id, online, replayed);
        }
    }

    private boolean hasRoomFor(String id) {
        if (!roster.hasRoomFor(id)) {
            refuse("the site has more than " + (Roster.MAX_PEERS + 1) + " robots");
        }
        return roster.hasRoomFor(id);
    }

    /** An operator says that a robot is gone. Returns whether its claims were dropped. */
    public boolean clear(String id, double now) {
        boolean cleared = roster.clear(id, now);
        if (cleared) {
            warnedOf.remove(id);
            receipts.forget(id);
            admit();
        }
        return cleared;
    }

    private Optional<String> mismatch(PeerMessage message) {
        String id = message.sender().id();
        if (message.version() != PeerMessage.VERSION) {
            return Optional.of(
                    Text.quote(id) + " speaks protocol version " + message.version() + " and " + Text.quote(self.id())
                            + " version " + PeerMessage.VERSION + "; install one release on all robots");
        }
        return message.sender().map().equals(self.map())
                ? Optional.empty()
                : Optional.of(Text.quote(id) + " has another map than " + Text.quote(self.id())
                        + "; give all robots the same world");
    }

    void ask(Polygon region, Claim.Kind kind) {
        ledger.ask(region, number + 1, kind);
    }

    Polygon zone() {
        return ledger.zones.newest().region();
    }

    void setZone(Polygon zone) {
        ledger.zones.set(zone, number + 1);
    }

    void settle(double now) {
        if (!ready() || roster.hasStrangers() || ledger.newestAsked() == 0) {
            return;
        }
        for (long since : ledger.settle(peers(), echoed)) {
            Map.Entry<Long, Double> sent = sentAt.ceilingEntry(since);
            double took = sent == null ? OVERDUE : Math.min(now - sent.getValue(), OVERDUE);
            roundTrip += (took > roundTrip ? RISING : FALLING) * (took - roundTrip);
        }
    }

    /** Whether a peer is at work that acknowledges and awaits everyone, and needs whole messages at every step. */
    public boolean hasUnscopedPeer() {
        return peers().stream()
                .anyMatch(
                        peer -> peer.mustAcknowledge() && peer.message().scope().isEmpty());
    }

    /** Whether a peer with somewhere to go may soon claim ground in this robot's zone. */
    public boolean hasBusyNeighbour() {
        return peers().stream()
                .anyMatch(peer -> !peer.excused()
                        && peer.intent().home().isPresent()
                        && peer.intent().stance() != Intent.Stance.PARKED
                        && peer.mayClaimIn(zone()));
    }

    /** Whether the protocol needs a message now: to ask, to answer, or to ask again. */
    public boolean mustSpeak(double now) {
        receipts.review(roster);
        Map.Entry<Long, Double> last = sentAt.lastEntry();
        if (last == null || receipts.owed() || ledger.newestAsked() > last.getKey()) {
            return true;
        }
        boolean asking = !joining.done()
                || echoed < ledger.newestAsked()
                || unechoedBefore(now - OVERDUE / 2)
                || (receipts.awaitedBefore(now - LONG_SILENCE).isEmpty()
                        && (receipts.awaitedBefore(now).isPresent()
                                || ledger.active().stream()
                                        .anyMatch(claim -> !ledger.unanswered(claim, peers())
                                                .isEmpty())));
        return asking && now - last.getValue() >= ASK_AGAIN;
    }

    private boolean unechoedBefore(double time) {
        Map.Entry<Long, Double> oldest = sentAt.higherEntry(echoed);
        return oldest != null && oldest.getValue() < time;
    }

    /** The next message to publish, once there may be one. */
    public Optional<PeerMessage> compose(Intent intent, double now) {
        if (!joining.maySpeak()) {
            return Optional.empty();
        }
        sentAt.put(++number, now);
        if (sentAt.size() > REMEMBERED_MESSAGES) {
            sentAt.pollFirstEntry();
        }
        List<Claim> own = ledger.announced();
        ledger.zones.cover(own, number);
        receipts.review(roster);
        for (Claim claim : own) {
            ledger.unanswered(claim, peers()).forEach(peer -> receipts.await(peer, claim.since(), now));
        }
        inherited = own.isEmpty() ? inherited : Optional.of(List.of());
        Zones.Zone zone = ledger.zones.newest();
        return Optional.of(new PeerMessage(
                PeerMessage.VERSION,
                self,
                number,
                membership,
                receipts.issue(
                        peers().stream()
                                .filter(peer -> mismatch(peer.message()).isEmpty())
                                .toList(),
                        now),
                own.isEmpty() ? inherited.orElse(own) : own,
                true,
                Optional.of(new PeerMessage.Scope(
                        zone.region(),
                        zone.since(),
                        receipts.awaited(),
                        Math.max(receipts.wanted(), ledger.newestAsked()))),
                intent));
    }

    /** What keeps new claims from being granted, if someone has been silent for long. */
    public Optional<String> silence(double now) {
        strangersSince = roster.hasStrangers() ? Math.min(strangersSince, now) : Double.POSITIVE_INFINITY;
        if (now - strangersSince > OVERDUE) {
            return roster.strangerReport();
        }
        if (!ready()) {
            return Optional.of("joining the fleet");
        }
        if (unechoedBefore(now - OVERDUE)) {
            return Optional.of("the broker does not answer");
        }
        receipts.review(roster);
        return receipts.awaitedBefore(now - OVERDUE)
                .flatMap(roster::peer)
                .map(peer -> mismatch(peer.message())
                        .orElse(Text.quote(peer.id()) + " does not answer" + remedy(peer, now)));
    }

    private String remedy(Peer silent, double now) {
        if (now - silent.heardAt() <= LONG_SILENCE) {
            return "";
        }
        return roster.isOffline(silent.id())
                ? ", and the broker has lost its last message; start it, or carry it away and use 'clearway clear'"
                : "; if it is switched off, use 'clearway clear --keep-claim'";
    }
}
