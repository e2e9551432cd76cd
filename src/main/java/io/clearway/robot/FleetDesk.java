package io.clearway.robot;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;

import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.model.State;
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
import io.clearway.navigate.fleet.Wire;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A robot's dealings with its fleet: keeps its claims, picks the peers for its barrier rows, and speaks for it. */
final class FleetDesk {
    /** Seconds between messages while nothing moves and nobody waits. */
    private static final double HEARTBEAT = 0.25;

    private static final double SCHEDULE_DT = 0.4;
    private static final int SCHEDULE_POSES = 100;
    /** Only the nearest peers go into the barrier rows, so a step costs the same in any size of fleet. */
    private static final int PEERS_IN_ROWS = 4;

    private static final double PREDICTION_LIFE = 0.5;
    private static final double LEAST_LISTENING = 0.1;

    private record Scratch(long session, PlacedBody body) {}

    final Member member;
    private final RobotSpec spec;
    private final Ports ports;
    private final Territory territory;
    private final Map<String, Scratch> scratch = new HashMap<>();
    private double sentAt = Double.NEGATIVE_INFINITY;

    FleetDesk(RobotSetup setup, Ports ports, Telemetry telemetry) {
        this.ports = ports;
        spec = setup.spec();
        Identity identity =
                new Identity(setup.id(), ports.session(), telemetry.mapDigest(), setup.priority(), spec.body());
        member = new Member(identity, warning -> telemetry.event(Event.Type.REFUSED, "", warning));
        territory = new Territory(member, spec);
    }

    /** Goals often reach a whole fleet at once, and its robots should hear of each other's before they plan. */
    double timeToHearPeers() {
        return member.peers().isEmpty() ? LEAST_LISTENING : Math.max(LEAST_LISTENING, member.roundTrip() / 2);
    }

    Neighbourhood neighbours(Snapshot snapshot, double now) {
        return new Neighbourhood(member.identity(), margin(snapshot), member.peers(), now);
    }

    Territory.Permit permit(Snapshot snapshot, @Nullable Route route, double now) {
        if (!snapshot.located || spec.body().solid()) {
            return new Territory.Permit(List.of(), 0, 0, "");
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
    MovingObstacle[] movingObstacles(double[] state, double now) {
        List<Peer> nearest = member.peers().stream()
                .filter(peer -> peer.identity().outranks(member.identity())
                        && now - peer.heardAt() < PREDICTION_LIFE
                        && !peer.intent().prediction().poses().isEmpty())
                .sorted(Comparator.comparingDouble(peer -> Math.hypot(
                        peer.intent().prediction().at(0)[0] - state[X],
                        peer.intent().prediction().at(0)[1] - state[Y])))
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
                            new ArrayList<>(prediction.poses()),
                            peer.heardAt(),
                            prediction.dt());
                })
                .toArray(MovingObstacle[]::new);
    }

    /** Publishes this robot's message, every step while anything is going on. */
    void speak(Snapshot snapshot, @Nullable Mission mission, @Nullable Route route, double now, boolean urgent) {
        member.rollCallDue(now).ifPresent(ports.link()::rollCall);
        if (urgent
                || route != null
                || !State.resting(snapshot.state)
                || member.acknowledgementOwed()
                || now - sentAt >= HEARTBEAT) {
            member.compose(intent(snapshot, mission, route), now).ifPresent(message -> {
                sentAt = now;
                ports.link()
                        .publish(
                                ports.topics().of(spec.id(), "trajectory"), Wire.encode(message), Link.Delivery.LATEST);
            });
        }
    }

    private Intent intent(Snapshot snapshot, @Nullable Mission mission, @Nullable Route route) {
        if (!snapshot.located) {
            return Intent.UNKNOWN;
        }
        Timeline prediction = new Timeline(
                spec.tuning().dt(),
                Stream.of(snapshot.prediction).map(Timeline::pose).toList());
        Timeline schedule = route == null
                ? new Timeline(SCHEDULE_DT, List.of(Timeline.pose(snapshot.state)))
                : Timeline.of(route, clock(snapshot, route), SCHEDULE_DT, SCHEDULE_POSES);
        if (mission == null) {
            return new Intent(Intent.Stance.STANDING, margin(snapshot), prediction, schedule, List.of(), List.of(), 0);
        }
        Intent.Stance stance =
                route == null && mission.stance() == Intent.Stance.MOVING ? Intent.Stance.STANDING : mission.stance();
        return new Intent(
                stance,
                margin(snapshot),
                prediction,
                schedule,
                List.of(mission.home(snapshot.state)),
                mission.wish(),
                mission.urgency());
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
