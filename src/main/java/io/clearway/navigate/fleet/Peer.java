package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import java.util.List;
import java.util.Optional;

/**
 * Another robot, as last heard.
 *
 * @param heardAt when its newest message arrived
 * @param excused whether the broker has said that it is offline and that this message was its last
 * @param refused whether a roll call has confirmed that it will not move until it is restarted
 * @param whole its newest intent that was not abridged
 * @param began when it was at the start of that intent's schedule, going by how far along it is now
 */
public record Peer(PeerMessage message, double heardAt, boolean excused, boolean refused, Intent whole, double began) {
    static Peer first(PeerMessage message, double now) {
        return new Peer(message, now, false, false, message.intent(), now);
    }

    /** If the whole of a new plan was lost, the old one serves until it is repeated. */
    Peer hearing(PeerMessage newer, double now) {
        if (newer.sender().session() != identity().session()) {
            return first(newer, now);
        }
        Optional<Intent.Plan> plan = newer.intent().plan().filter(Intent.Plan::abridged);
        if (plan.isEmpty() || !whole.located()) {
            return new Peer(newer, now, false, refused, newer.intent(), now);
        }
        double since = whole.plan()
                .filter(known -> known.id() == plan.get().id())
                .map(known -> now - (plan.get().clock() - known.clock()))
                .orElse(began);
        return new Peer(newer, now, false, refused, whole, since);
    }

    Peer with(boolean nowExcused, boolean nowRefused) {
        return new Peer(message, heardAt, nowExcused, nowRefused, whole, began);
    }

    public String id() {
        return message.sender().id();
    }

    public Identity identity() {
        return message.sender();
    }

    /** Its newest intent, whose schedule and wish may be abridged. */
    public Intent intent() {
        return message.intent();
    }

    /** Where it was when it last spoke, if it is located. */
    Pose pose() {
        return intent().schedule().poses().get(0);
    }

    Timeline schedule() {
        return whole.schedule();
    }

    List<Pose> wish() {
        return whole.wish();
    }

    /** Whether it may be taking claims, so that its word is needed before one is taken. */
    boolean mustAcknowledge() {
        return !excused && !refused;
    }

    /** Whether it may ask for ground in a region without first announcing another zone. */
    boolean mayClaimIn(Polygon region) {
        return message.scope().isEmpty() || message.scope().get().zone().closerThan(region, Claim.TOUCHING);
    }
}
