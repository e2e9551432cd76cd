package io.clearway.navigate.fleet;

/**
 * Another robot, as last heard.
 *
 * @param heardAt when its newest message arrived
 * @param excused whether the broker has said that it is offline and that this message was its last
 */
public record Peer(PeerMessage message, double heardAt, boolean excused) {
    public String id() {
        return message.sender().id();
    }

    public Identity identity() {
        return message.sender();
    }

    public Intent intent() {
        return message.intent();
    }

    /** Whether it may be taking claims, so that its word is needed before one is taken. */
    boolean mustAcknowledge() {
        return !excused && message.membership() != PeerMessage.Membership.REFUSED;
    }
}
