package io.clearway.robot.peers;

import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.control.MovingObstacle;
import io.clearway.navigate.fleet.Identity;
import io.clearway.navigate.fleet.Intent;
import io.clearway.navigate.fleet.Member;
import io.clearway.navigate.fleet.Neighbourhood;
import io.clearway.navigate.fleet.Peer;
import io.clearway.navigate.fleet.Territory;
import io.clearway.navigate.fleet.Timeline;
import io.clearway.robot.io.Reason;
import io.clearway.robot.loop.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A robot's dealings with its fleet: keeps its claims, picks the peers for its barrier rows, and speaks for it. */
public final class FleetAgent {
    /** Only the nearest peers go into the barrier rows, so a step costs the same in any size of fleet. */
    private static final int PEERS_IN_ROWS = 4;

    private static final MovingObstacle[] NO_PEERS = {};

    /** Seconds for which a prediction is used: of a peer that moves, and of one at rest, which speaks less often. */
    private static final double PREDICTION_LIFE = 0.65;

    private static final double RESTING_LIFE = 1.5;
    /** Seconds between a new goal and its first search, at least: a control step, in which peers tell of theirs. */
    private static final double LEAST_LISTENING = 0.1;

    /** In body radii: the most doubt of its pose that a robot claims ground for, so that a lost one does not block the site. */
    private static final double MOST_DOUBT = 4;

    /** What a robot with a goal tells its peers of it. */
    public record Purpose(Intent.Stance stance, Goal goal, List<Pose> wish, int urgency) {}

    /** Where the fleet lets a robot go, with the fields of {@link io.clearway.robot.loop.Orders}, and who bars its route. */
    @SuppressWarnings("ArrayRecordComponent") // Arrays, because the control thread cannot make an iterator.
    public record Leeway(
            Polygon @Nullable [] territory,
            long version,
            double routeLimit,
            MovingObstacle[] peers,
            Optional<String> blocker) {}

    /** Something that the robot's owner should know. */
    public record Notice(Reason why, boolean refusal) {}

    private record Nearby(Peer peer, double distance) {}

    private record Scratch(long session, PlacedBody body) {}

    private final Member member;
    private final RobotSpec spec;
    private final Herald herald;
    private final Territory territory;
    /** There are no fleets in 3-D. */
    private final boolean alone;

    private final Map<String, Scratch> scratch = new HashMap<>();
    private final List<Notice> notices = new ArrayList<>();

    public FleetAgent(RobotSpec spec, Identity identity, FleetPort port) {
        this.spec = spec;

        alone = spec.body().is3d();
        member = new Member(
                identity, warning -> notices.add(new Notice(FleetCode.PEER_MISMATCH.because(warning), true)));
        territory = new Territory(member, spec);
        herald = new Herald(member, port, spec.tuning().dt());
    }

    public List<Notice> hear(FleetNews news, double now) {
        notices.clear();
        if (news instanceof FleetNews.Heard heard) {
            member.hear(heard.message(), heard.replayed(), now);
        } else if (news instanceof FleetNews.Presence presence) {
            member.setOnline(presence.robot(), presence.online(), presence.replayed());
        } else if (news instanceof FleetNews.BrokerUnfit unfit) {
            member.refuse(unfit.reason());
        } else if (news instanceof FleetNews.RollCallDone done) {
            member.rollCallDone(done.number());
        } else if (news instanceof FleetNews.Cleared cleared && member.clear(cleared.robot(), now)) {
            notices.add(new Notice(
                    FleetCode.CLAIM_CLEARED.because("the claim of " + Text.quote(cleared.robot()) + " was cleared"),
                    false));
        }
        return List.copyOf(notices);
    }

    public void setConnected(boolean connected) {
        member.setConnected(connected);
    }

    /** Why this robot may not join, if it may not. */
    public Optional<Reason> refusal() {
        return member.refusal().map(why -> FleetCode.CANNOT_JOIN.because("cannot join the fleet: " + why));
    }

    /** What keeps new claims from being granted, if someone has been silent for long. */
    public Optional<Reason> silence(double now) {
        return alone ? Optional.empty() : member.silence(now).map(FleetCode.FLEET_SILENT::because);
    }

    /** Seconds from asking for a claim to holding it, lately. */
    public double roundTrip() {
        return member.roundTrip();
    }

    /** Goals often reach a whole fleet at once, and its robots should hear of each other's before they plan. */
    public double timeToHearPeers() {
        return member.peers().isEmpty() ? LEAST_LISTENING : Math.max(LEAST_LISTENING, member.roundTrip() / 2);
    }

    public Neighbourhood neighbours(Snapshot snapshot, double now) {
        return new Neighbourhood(member.identity(), margin(snapshot), member.peers(), now);
    }

    public Leeway leeway(Snapshot snapshot, Optional<Route> route, double now) {
        MovingObstacle[] peers = movingObstacles(snapshot.state, now);
        if (alone) {
            return new Leeway(null, 0, Double.POSITIVE_INFINITY, peers, Optional.empty());
        }
        Territory.Permit permit = permit(snapshot, route.orElse(null), now);
        return new Leeway(
                permit.regions().toArray(Polygon[]::new),
                permit.version(),
                permit.routeLimit(),
                peers,
                permit.blocker());
    }

    private Territory.Permit permit(Snapshot snapshot, @Nullable Route route, double now) {
        if (!snapshot.located) {
            return new Territory.Permit(List.of(), 0, 0, Optional.empty());
        }
        return territory.update(
                new Territory.Whereabouts(
                        snapshot.state.clone(),
                        margin(snapshot),
                        route,
                        clock(snapshot, route),
                        snapshot.provenVersion,
                        herald.starting()),
                now);
    }

    /** The paper's sequential scheme: a robot steers around the predictions of those that outrank it. */
    private MovingObstacle[] movingObstacles(double[] state, double now) {
        if (member.peers().isEmpty() && scratch.isEmpty()) {
            return NO_PEERS;
        }
        Pose here = State.pose(state);
        List<Peer> nearest = member.peers().stream()
                .filter(peer -> peer.identity().outranks(member.identity())
                        && now - peer.heardAt()
                                < (peer.intent().prediction().poses().size() == 1 ? RESTING_LIFE : PREDICTION_LIFE)
                        && !peer.intent().prediction().poses().isEmpty())
                .map(peer -> new Nearby(
                        peer, peer.intent().prediction().poses().get(0).distanceTo(here)))
                .sorted((a, b) -> Double.compare(a.distance, b.distance))
                .limit(PEERS_IN_ROWS)
                .map(Nearby::peer)
                .toList();
        scratch.keySet().retainAll(nearest.stream().map(Peer::id).toList());
        return nearest.stream()
                .map(peer -> {
                    Identity who = peer.identity();
                    PlacedBody body = scratch.compute(
                                    who.id(),
                                    (id, old) -> old != null && old.session == who.session()
                                            ? old
                                            : new Scratch(who.session(), new PlacedBody(who.body())))
                            .body;
                    Timeline prediction = peer.intent().prediction();
                    // A list of one known class, which the control thread reads without allocating.
                    return new MovingObstacle(
                            body,
                            who.body().radius(),
                            new ArrayList<>(prediction.poses().stream()
                                    .map(pose -> new double[] {pose.x(), pose.y(), pose.yaw()})
                                    .toList()),
                            peer.heardAt(),
                            prediction.dt());
                })
                .toArray(MovingObstacle[]::new);
    }

    /** Publishes this robot's message, if one is needed. */
    public void speak(Snapshot snapshot, Optional<Purpose> purpose, Optional<Route> route, double now, boolean urgent) {
        if (alone) {
            return;
        }
        Herald.Story story = purpose.map(aim -> new Herald.Story(
                        route.isEmpty() && aim.stance == Intent.Stance.MOVING ? Intent.Stance.STANDING : aim.stance,
                        Optional.of(aim.goal),
                        route,
                        aim.wish,
                        aim.urgency))
                .orElse(Herald.Story.IDLE);
        herald.speak(story, snapshot, clock(snapshot, route.orElse(null)), margin(snapshot), now, urgent);
    }

    private double margin(Snapshot snapshot) {
        return spec.tuning().margin() + Math.min(snapshot.uncertainty, MOST_DOUBT * spec.radius());
    }

    @SuppressWarnings("ReferenceEquality") // A route is new when it is another object.
    private static double clock(Snapshot snapshot, @Nullable Route route) {
        return route == null
                ? 0
                : snapshot.route == route
                        ? Math.min(snapshot.routeClock, route.duration())
                        : route.joinTime(snapshot.state, new double[State.SIZE]);
    }
}
