package io.clearway.navigate.fleet;

import io.clearway.core.input.Text;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Who is in the fleet. Statuses are never lost, so they say who there is; messages may be, so only one that has come
 * says where a robot stands. Roll calls are numbered from 1 as they begin.
 */
public final class Roster {
    public static final int MAX_PEERS = 255;
    /** A peer heard from within these seconds is alive, whatever an operator thinks. */
    private static final double SILENCE_BEFORE_CLEARING = 3;

    private static final int NEVER = Integer.MAX_VALUE;

    /** What is known of one robot's presence, on the present connection. */
    private static final class Presence {
        boolean offline;
        boolean hasStatus;
        /** Whether it was excused when the connection before ended, and has given no sign since. */
        boolean excusedBefore;
        /** The calls begun when it last gave a sign of life, and when one that began later had found it offline. */
        int aliveAt;

        int foundOfflineAt = NEVER;
        /** The calls begun when its present run was first heard. */
        int runHeardAt;
    }

    private final Set<Rule> rules;
    private final Map<String, Peer> peers = new TreeMap<>();
    private final Map<String, Presence> presences = new HashMap<>();
    /** Robots with a status but no message, or a message whose claims cannot be read. */
    private final TreeSet<String> strangers = new TreeSet<>();
    // What has been replayed since the last roll call ended.
    private final Set<String> replayedOffline = new HashSet<>();
    private final Set<String> replayedLast = new HashSet<>();
    private int callsBegun;
    private boolean learntMore;

    Roster(Set<Rule> rules) {
        this.rules = rules;
    }

    Collection<Peer> peers() {
        return peers.values();
    }

    Optional<Peer> peer(String id) {
        return Optional.ofNullable(peers.get(id));
    }

    boolean hasRoomFor(String id) {
        return presences.size() < MAX_PEERS || presences.containsKey(id);
    }

    /** Returns whether the message was news. */
    boolean hear(PeerMessage message, boolean replayed, double now) {
        String id = message.sender().id();
        Peer known = peers.get(id);
        boolean news = known == null || known.message().number() < message.number() || !rules.contains(Rule.NEWEST);
        boolean sameRun =
                known != null && known.identity().session() == message.sender().session();
        if (news) {
            peers.put(id, known == null ? Peer.first(message, now) : known.hearing(message, now));
            if (!rules.contains(Rule.REFUSAL_CONFIRMED)) {
                peers.computeIfPresent(id, (key, peer) -> peer.with(false, saysRefused(message)));
            }
            noteLife(id);
            if (!sameRun) {
                presenceOf(id).runHeardAt = callsBegun;
            }
            learntMore |= saysRefused(message) && (known == null || !sameRun || !saysRefused(known.message()));
            if (message.claimsKnown()) {
                strangers.remove(id);
            } else {
                strangers.add(id);
            }
        }
        if (replayed && sameRun) {
            replayedLast.add(id);
        }
        return news;
    }

    private static boolean saysRefused(PeerMessage message) {
        return message.membership() == PeerMessage.Membership.REFUSED;
    }

    void setOnline(String id, boolean online, boolean replayed) {
        Presence presence = presenceOf(id);
        learntMore |= !online && !presence.offline;
        presence.offline = !online;
        presence.hasStatus = true;
        if (online) {
            noteLife(id);
            peers.computeIfPresent(id, (key, peer) -> peer.with(false, peer.refused()));
        } else if (replayed) {
            replayedOffline.add(id);
        }
        if (!peers.containsKey(id)) {
            strangers.add(id);
        }
    }

    private Presence presenceOf(String id) {
        return presences.computeIfAbsent(id, key -> new Presence());
    }

    private void noteLife(String id) {
        Presence presence = presenceOf(id);
        if (rules.contains(Rule.NO_SIGN_OF_LIFE)) {
            presence.aliveAt = callsBegun;
            presence.foundOfflineAt = NEVER;
        }
        presence.excusedBefore = false;
        learntMore |= presence.offline;
    }

    /** While this robot was away, any other may have come, taken ground and gone again. */
    void reconnect() {
        discardRollCall();
        if (!rules.contains(Rule.LAPSE)) {
            return;
        }
        strangers.removeIf(id -> !peers.containsKey(id));
        presences.keySet().retainAll(peers.keySet());
        peers.replaceAll((id, peer) -> {
            Presence presence = new Presence();
            presence.excusedBefore = peer.excused() || presenceOf(id).excusedBefore;
            presence.aliveAt = callsBegun;
            presence.runHeardAt = callsBegun;
            presences.put(id, presence);
            return peer.with(false, false);
        });
    }

    boolean isOffline(String id) {
        Presence presence = presences.get(id);
        return presence != null && presence.offline;
    }

    boolean hasUnheard() {
        return hasStrangers() && !peers.keySet().containsAll(strangers);
    }

    boolean hasStrangers() {
        return !strangers.isEmpty() && rules.contains(Rule.NO_STRANGER);
    }

    /** Why no ground can be known to be free. */
    Optional<String> strangerReport() {
        return strangers.stream()
                .findFirst()
                .map(id -> "it is not known where " + Text.quote(id) + " stands, as "
                        + (peers.containsKey(id) ? "its claims cannot be read" : "no message of its has come")
                        + "; if it is gone, use 'clearway clear'");
    }

    /** Forgets a robot that is offline or silent, and returns whether it did. */
    boolean clear(String id, double now) {
        Peer peer = peers.get(id);
        if (peer != null && !isOffline(id) && now - peer.heardAt() <= SILENCE_BEFORE_CLEARING) {
            return false;
        }
        peers.remove(id);
        strangers.remove(id);
        replayedOffline.remove(id);
        replayedLast.remove(id);
        return presences.remove(id) != null;
    }

    /** Whether someone is offline or says that it is refused, and no roll call has confirmed that yet. */
    boolean needsRollCall() {
        for (Map.Entry<String, Presence> entry : presences.entrySet()) {
            Peer peer = peers.get(entry.getKey());
            boolean offline = entry.getValue().offline;
            if (peer == null ? offline : peer.mustAcknowledge() && (offline || saysRefused(peer.message()))) {
                return true;
            }
        }
        return false;
    }

    /** Whether another roll call could settle more than the last one did. */
    boolean learntMore() {
        return learntMore;
    }

    int beginRollCall() {
        learntMore = false;
        return ++callsBegun;
    }

    /** All that was replayed since the last call ended was read from the broker after this one began. */
    void endRollCall(int call) {
        presences.forEach((id, presence) -> {
            boolean offline = rules.contains(Rule.OFFLINE_FIRST) ? presence.foundOfflineAt < call : presence.offline;
            boolean lastWord = replayedLast.contains(id) || !rules.contains(Rule.LAST_WORD);
            // A broker that has no status of a robot has not met it since it lost its memory.
            if ((offline && lastWord) || (presence.excusedBefore && !presence.hasStatus)) {
                peers.computeIfPresent(id, (key, peer) -> peer.with(true, peer.refused()));
            }
            if (replayedLast.contains(id) && presence.runHeardAt < call) {
                peers.computeIfPresent(id, (key, peer) -> peer.with(peer.excused(), saysRefused(peer.message())));
            }
            if (replayedOffline.contains(id) && presence.aliveAt < call && presence.foundOfflineAt == NEVER) {
                presence.foundOfflineAt = callsBegun;
                learntMore = true;
            }
        });
        discardRollCall();
    }

    void discardRollCall() {
        replayedOffline.clear();
        replayedLast.clear();
    }
}
