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

/**
 * One robot's side of the claim protocol. To join, it reads the broker's retained messages (a roll call), announces
 * itself until the broker echoes that, and reads them again. Of two robots that join at once, one so sees the other.
 */
public final class Member {
    /** Seconds without an echo or an acknowledgement after which the silence is reported. */
    private static final double OVERDUE = 2;

    private static final double ROLL_CALL_TIMEOUT = 2;
    /** A broker declares a dead robot offline sooner than this, unless it went down with that robot. */
    private static final double LONG_SILENCE = 10;

    /** Seconds assumed until one has been measured: a control step each way, and some network. */
    private static final double FIRST_ROUND_TRIP = 0.15;
    /** The weights of a new round trip in the average. Too short a guess stops the robot, so it rises faster. */
    private static final double RISING = 0.3;

    private static final double FALLING = 0.05;
    /** Enough to reach back past any wait, at the fastest control rate. */
    private static final int REMEMBERED_MESSAGES = 1000;

    private enum Phase {
        AWAY,
        READING,
        ANNOUNCING,
        CONFIRMING,
        READY
    }

    final Ledger ledger;
    private final Identity self;
    private final Roster roster = new Roster();
    private final Consumer<String> warnings;
    private final NavigableMap<Long, Double> sentAt = new TreeMap<>();
    private final Set<String> warnedOf = new HashSet<>();
    private Phase phase = Phase.AWAY;
    private PeerMessage.Membership membership = PeerMessage.Membership.JOINING;
    private Optional<String> refusal = Optional.empty();
    private long number;
    private long echoed;
    private long firstOfConnection;
    private int call;
    private double callBegan = Double.NaN;
    private double roundTrip = FIRST_ROUND_TRIP;
    private boolean acknowledgementOwed;
    /** The claims of this robot's last run, which stand until it knows where it is. */
    private List<Claim> inherited = List.of();

    private long inheritedNumber;

    public Member(Identity self, Consumer<String> warnings) {
        this(self, warnings, Ledger.AckRule.REQUIRED);
    }

    Member(Identity self, Consumer<String> warnings, Ledger.AckRule rule) {
        this.self = self;
        this.warnings = warnings;
        ledger = new Ledger(self, rule);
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
        return phase == Phase.READY && membership == PeerMessage.Membership.MEMBER;
    }

    /** Why this robot may not join, if it may not. */
    public Optional<String> refusal() {
        return refusal;
    }

    /** Call with true after the robot's "online" has been published on a new connection. */
    public void setConnected(boolean connected) {
        phase = connected ? Phase.READING : Phase.AWAY;
        callBegan = Double.NaN;
        call++;
    }

    /** The number of a roll call to begin now, if one is due. */
    public Optional<Integer> rollCallDue(double now) {
        boolean wanted =
                phase == Phase.READING || phase == Phase.CONFIRMING || (phase == Phase.READY && roster.needsRollCall());
        if (!wanted || now - callBegan < ROLL_CALL_TIMEOUT) {
            return Optional.empty();
        }
        callBegan = now;
        roster.beginRollCall();
        return Optional.of(++call);
    }

    /** Every retained status and message has been delivered for this call. */
    public void rollCallDone(int done) {
        if (done != call) {
            return;
        }
        call++;
        callBegan = Double.NaN;
        roster.endRollCall();
        if (phase == Phase.READING) {
            phase = Phase.ANNOUNCING;
            firstOfConnection = number + 1;
        } else if (phase == Phase.CONFIRMING) {
            phase = Phase.READY;
            if (membership == PeerMessage.Membership.JOINING) {
                membership = PeerMessage.Membership.MEMBER;
                peers().stream()
                        .filter(Peer::mustAcknowledge)
                        .forEach(peer -> mismatch(peer.message()).ifPresent(this::refuse));
            }
        }
    }

    public void hear(PeerMessage message, double now) {
        String id = message.sender().id();
        if (id.equals(self.id())) {
            hearSelf(message);
        } else if (peers().size() >= Roster.MAX_PEERS
                && peers().stream().noneMatch(peer -> peer.id().equals(id))) {
            refuse("the site has more than " + (Roster.MAX_PEERS + 1) + " robots");
        } else if (roster.hear(message, now)) {
            acknowledgementOwed |= message.claims().stream().anyMatch(claim -> claim.kind() != Claim.Kind.HELD);
            PeerMessage.Ack ack = message.acks().get(self.id());
            if (ack != null && ack.session() != self.session()) {
                // The peer remembers an earlier run of this robot, and ignores numbers below that one's.
                number = Math.max(number, ack.number());
            }
            mismatch(message).filter(reason -> warnedOf.add(id)).ifPresent(reason -> warnings.accept(reason));
        }
    }

    private void hearSelf(PeerMessage message) {
        if (message.sender().session() == self.session()) {
            echoed = Math.max(echoed, message.number());
            phase = phase == Phase.ANNOUNCING && echoed >= firstOfConnection ? Phase.CONFIRMING : phase;
        } else if (sentAt.isEmpty() && message.number() > inheritedNumber) {
            number = Math.max(number, message.number());
            inheritedNumber = message.number();
            inherited = message.claims();
        } else if (!sentAt.isEmpty() && message.number() >= sentAt.firstKey()) {
            refuse("another running robot has the id " + Text.quote(self.id()) + "; give each robot its own");
        }
    }

    public void setOnline(String id, boolean online) {
        roster.setOnline(id, online);
    }

    /** An operator says that a robot is gone. Returns whether its claims were dropped. */
    public boolean clear(String id, double now) {
        warnedOf.remove(id);
        return roster.clear(id, now);
    }

    private Optional<String> mismatch(PeerMessage message) {
        String who = Text.quote(message.sender().id());
        if (message.version() != PeerMessage.VERSION) {
            return Optional.of(who + " speaks protocol version " + message.version() + " and " + Text.quote(self.id())
                    + " version " + PeerMessage.VERSION + "; install one release on all robots");
        }
        return message.sender().map().equals(self.map())
                ? Optional.empty()
                : Optional.of(
                        who + " has another map than " + Text.quote(self.id()) + "; give all robots the same world");
    }

    private void refuse(String reason) {
        membership = PeerMessage.Membership.REFUSED;
        refusal = refusal.or(() -> Optional.of(reason));
    }

    void ask(Polygon region, Claim.Kind kind) {
        ledger.ask(region, number + 1, kind);
    }

    void settle(double now) {
        if (!ready()) {
            return;
        }
        for (long since : ledger.settle(peers(), echoed)) {
            Map.Entry<Long, Double> sent = sentAt.ceilingEntry(since);
            double took = sent == null ? OVERDUE : Math.min(now - sent.getValue(), OVERDUE);
            roundTrip += (took > roundTrip ? RISING : FALLING) * (took - roundTrip);
        }
    }

    /** Whether a peer is waiting for this robot's next message. */
    public boolean acknowledgementOwed() {
        return acknowledgementOwed || !ready();
    }

    /** The next message to publish, once there may be one. */
    public Optional<PeerMessage> compose(Intent intent, double now) {
        if (phase == Phase.AWAY || phase == Phase.READING) {
            return Optional.empty();
        }
        Map<String, PeerMessage.Ack> acks = new TreeMap<>();
        for (Peer peer : peers()) {
            if (mismatch(peer.message()).isEmpty()) {
                acks.put(
                        peer.id(),
                        new PeerMessage.Ack(
                                peer.identity().session(), peer.message().number()));
            }
        }
        sentAt.put(++number, now);
        if (sentAt.size() > REMEMBERED_MESSAGES) {
            sentAt.pollFirstEntry();
        }
        acknowledgementOwed = false;
        inherited = ledger.announced().isEmpty() ? inherited : List.of();
        List<Claim> claims = inherited.isEmpty() ? ledger.announced() : inherited;
        return Optional.of(new PeerMessage(PeerMessage.VERSION, self, number, membership, acks, claims, intent));
    }

    /** What keeps new claims from being granted, if someone has been silent for long. */
    public Optional<String> silence(double now) {
        if (!ready()) {
            return Optional.of("joining the fleet");
        }
        Optional<Long> overdue = sentAt.descendingMap().entrySet().stream()
                .filter(sent -> now - sent.getValue() > OVERDUE)
                .map(Map.Entry::getKey)
                .findFirst();
        if (overdue.isEmpty()) {
            return Optional.empty();
        }
        if (echoed < overdue.get()) {
            return Optional.of("the broker does not answer");
        }
        return ledger.silent(peers(), overdue.get()).stream()
                .findFirst()
                .map(peer -> mismatch(peer.message())
                        .orElse(Text.quote(peer.id()) + " does not answer"
                                + (now - peer.heardAt() > LONG_SILENCE
                                        ? "; if it is switched off, use 'clearway clear --keep-claim'"
                                        : "")));
    }
}
