package io.clearway.robot.peers;

import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.control.MovingObstacle;
import io.clearway.navigate.fleet.Decision;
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
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A robot's dealings with its fleet: keeps its claims, picks the peers for its barrier rows, and speaks for it. */
public final class FleetAgent {
    /** Seconds between messages while nothing moves and nobody waits. */
    private static final double HEARTBEAT = 0.25;

    private static final double SCHEDULE_DT = 0.4;
    private static final int SCHEDULE_POSES = 100;
    /** Only the nearest peers go into the barrier rows, so a step costs the same in any size of fleet. */
    private static final int PEERS_IN_ROWS = 4;

    private static final double PREDICTION_LIFE = 0.5;
    private static final double LEAST_LISTENING = 0.1;

    /** What a robot with a goal tells its peers of it. */
    public record Purpose(Intent.Stance stance, Goal goal, Decision.Wait waiting) {}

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

    private record Scratch(long session, PlacedBody body) {}

    private final Member member;
    private final RobotSpec spec;
    private final FleetPort port;
    private final Territory territory;
    /** There are no fleets in 3-D. */
    private final boolean alone;

    private final Map<String, Scratch> scratch = new HashMap<>();
    private final List<Notice> notices = new ArrayList<>();
    private double sentAt = Double.NEGATIVE_INFINITY;

    public FleetAgent(RobotSpec spec, Identity identity, FleetPort port) {
        this.spec = spec;
        this.port = port;
        alone = spec.body().solid();
        member = new Member(
                identity, warning -> notices.add(new Notice(FleetCode.PEER_MISMATCH.because(warning), true)));
        territory = new Territory(member, spec);
    }

    public List<Notice> hear(FleetNews news, double now) {
        notices.clear();
        if (news instanceof FleetNews.Heard heard) {
            member.hear(heard.message(), now);
        } else if (news instanceof FleetNews.Presence presence) {
            member.setOnline(presence.robot(), presence.online());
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
                        snapshot.provenVersion),
                now);
    }

    /** The paper's sequential scheme: a robot steers around the predictions of those that outrank it. */
    private MovingObstacle[] movingObstacles(double[] state, double now) {
        List<Peer> nearest = member.peers().stream()
                .filter(peer -> peer.identity().outranks(member.identity())
                        && now - peer.heardAt() < PREDICTION_LIFE
                        && !peer.intent().prediction().poses().isEmpty())
                .sorted(Comparator.comparingDouble(
                        peer -> peer.intent().prediction().at(0).distanceTo(State.pose(state))))
                .limit(PEERS_IN_ROWS)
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

    /** Publishes this robot's message, every step while anything is going on. */
    public void speak(Snapshot snapshot, Optional<Purpose> purpose, Optional<Route> route, double now, boolean urgent) {
        if (alone) {
            return;
        }
        member.rollCallDue(now).ifPresent(port::rollCall);
        if (urgent
                || route.isPresent()
                || !State.resting(snapshot.state)
                || member.acknowledgementOwed()
                || now - sentAt >= HEARTBEAT) {
            member.compose(intent(snapshot, purpose.orElse(null), route.orElse(null)), now)
                    .ifPresent(message -> {
                        sentAt = now;
                        port.send(message);
                    });
        }
    }

    private Intent intent(Snapshot snapshot, @Nullable Purpose purpose, @Nullable Route route) {
        if (!snapshot.located) {
            return Intent.UNKNOWN;
        }
        Timeline prediction = new Timeline(
                spec.tuning().dt(),
                Stream.of(snapshot.prediction).map(State::pose).toList());
        Timeline schedule = route == null
                ? new Timeline(SCHEDULE_DT, List.of(State.pose(snapshot.state)))
                : Timeline.of(route, clock(snapshot, route), SCHEDULE_DT, SCHEDULE_POSES);
        if (purpose == null) {
            return new Intent(
                    Intent.Stance.STANDING, margin(snapshot), prediction, schedule, Optional.empty(), List.of(), 0);
        }
        Goal goal = purpose.goal;
        Intent.Stance stance =
                route == null && purpose.stance == Intent.Stance.MOVING ? Intent.Stance.STANDING : purpose.stance;
        return new Intent(
                stance,
                margin(snapshot),
                prediction,
                schedule,
                Optional.of(new Pose(goal.x(), goal.y(), goal.hasYaw() ? goal.yaw() : snapshot.state[YAW])),
                purpose.waiting.wish(),
                purpose.waiting.urgency());
    }

    private double margin(Snapshot snapshot) {
        return spec.tuning().margin() + Math.min(snapshot.uncertainty, spec.radius());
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
