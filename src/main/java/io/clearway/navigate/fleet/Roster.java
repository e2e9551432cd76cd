package io.clearway.navigate.fleet;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Who is in the fleet: each peer's newest message, and what the broker has said about its presence. */
public final class Roster {
    public static final int MAX_PEERS = 255;
    /** A peer heard from more recently than this is alive, whatever an operator thinks. */
    private static final double SILENCE_BEFORE_CLEARING = 3;

    private final Map<String, Peer> peers = new TreeMap<>();
    /** For each offline peer, how many roll calls had begun when it was last heard of. */
    private final Map<String, Integer> offlineSince = new HashMap<>();

    private int callsBegun;

    public Collection<Peer> peers() {
        return peers.values();
    }

    /** Returns whether the message was news. */
    boolean hear(PeerMessage message, double now) {
        String id = message.sender().id();
        Peer known = peers.get(id);
        if (known != null && known.message().number() >= message.number()) {
            return false;
        }
        peers.put(id, new Peer(message, now, false));
        offlineSince.replace(id, callsBegun);
        return true;
    }

    void setOnline(String id, boolean online) {
        if (online) {
            offlineSince.remove(id);
            peers.computeIfPresent(id, (key, peer) -> new Peer(peer.message(), peer.heardAt(), false));
        } else if (offlineSince.size() <= 4 * MAX_PEERS) {
            offlineSince.putIfAbsent(id, callsBegun);
        }
    }

    boolean isOffline(String id) {
        return offlineSince.containsKey(id);
    }

    /** Forgets a peer that is offline or silent, and returns whether it did. */
    boolean clear(String id, double now) {
        Peer peer = peers.get(id);
        return peer != null
                && (isOffline(id) || now - peer.heardAt() > SILENCE_BEFORE_CLEARING)
                && peers.remove(id) != null;
    }

    boolean needsRollCall() {
        return peers.values().stream().anyMatch(peer -> !peer.excused() && isOffline(peer.id()));
    }

    void beginRollCall() {
        callsBegun++;
    }

    /** The broker has replayed every robot's last message, so those offline since before the call said nothing more. */
    void endRollCall() {
        peers.replaceAll((id, peer) -> offlineSince.getOrDefault(id, callsBegun) < callsBegun
                ? new Peer(peer.message(), peer.heardAt(), true)
                : peer);
    }
}
