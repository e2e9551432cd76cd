package io.clearway.navigate.fleet;

import static io.clearway.navigate.fleet.Neighbourhood.BEARABLE;

import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.Route;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Holds a route that has been found against where the peers are now, and where they are going. */
public final class Conflicts {
    /** In body radii: how much closer a route may come to a peer that is too close already, as no route is exact. */
    private static final double GIVE = 0.02;

    private final Neighbourhood neighbours;
    private final Identity self;
    private final double now;

    Conflicts(Neighbourhood neighbours, Identity self, double now) {
        this.neighbours = neighbours;
        this.self = self;
        this.now = now;
    }

    /** A wish for a route, without a search, if peers stand on it that wait for their own turn and could step aside. */
    public Optional<Decision.Wait> wishFor(Route route, int urgency) {
        List<Peer> blockers = standingOn(route, 0, BEARABLE);
        boolean waiting = blockers.stream()
                .allMatch(peer -> neighbours.isMovable(peer) && peer.intent().stance() == Intent.Stance.STANDING);
        return blockers.isEmpty() || !waiting
                ? Optional.empty()
                : Optional.of(new Decision.Wait(
                        "waiting for " + Text.quote(blockers.get(0).id()) + " to make way",
                        Strategy.waypoints(route),
                        urgency,
                        false,
                        false,
                        Optional.of(new Decision.Drive(route, Optional.empty()))));
    }

    /** The standing peers that a route runs into. */
    List<Peer> standingOn(Route route, double clock, double room) {
        return neighbours.peers().stream()
                .filter(peer ->
                        neighbours.isStanding(peer) && runsInto(peer, route, clock, room) < Double.POSITIVE_INFINITY)
                .toList();
    }

    /** The seconds until a route runs into a standing peer, or infinity. */
    private double runsInto(Peer peer, Route route, double clock, double room) {
        double reach = neighbours.reach(peer, room);
        int[] near = IntStream.range(0, route.size())
                .filter(node -> route.time(node) > clock
                        && (neighbours.isLost(peer) || isWithin(route.state(node), peer.pose(), reach)))
                .toArray();
        if (near.length > 0) {
            World ground = new World(neighbours.ground(peer, room), null);
            Proximity proximity = new Proximity(self.body());
            // What is too close already may stay so.
            double least = Math.min(
                    0,
                    proximity.clearance(ground, route.at(clock), 1)
                            - GIVE * self.body().radius());
            for (int node : near) {
                if (proximity.clearance(ground, route.state(node), 0) < least) {
                    return route.time(node) - clock;
                }
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    private static boolean isWithin(double[] state, Pose pose, double reach) {
        return Math.abs(state[State.X] - pose.x()) < reach && Math.abs(state[State.Y] - pose.y()) < reach;
    }

    /**
     * The seconds until a route comes to a peer that it must be changed for, or infinity: one that stands on it, or one of
     * higher rank that meets it.
     */
    public double firstIn(Route route, double clock) {
        double soonest = Double.POSITIVE_INFINITY;
        Timeline way = neighbours.peers().isEmpty() ? Intent.UNKNOWN.schedule() : Schedules.ahead(route, clock);
        for (Peer peer : neighbours.peers()) {
            if (neighbours.isStanding(peer)) {
                soonest = Math.min(soonest, runsInto(peer, route, clock, BEARABLE));
            } else if (peer.intent().stance() == Intent.Stance.MOVING
                    && peer.identity().outranks(self)) {
                soonest = Math.min(
                        soonest,
                        Schedules.meets(peer, now - peer.began(), neighbours.gap(peer, BEARABLE), self.body(), way));
            }
        }
        return soonest;
    }

    /**
     * Whether a robot at rest may set off now on a route that was found without regard to time.
     *
     * @param urgency that of its own wish
     * @param buffer seconds by which a peer may be early or late
     */
    public boolean allows(Decision.Drive drive, int urgency, double buffer) {
        Route route = drive.route();
        Pose end = State.pose(route.end());
        boolean wanted = drive.yieldsTo().isPresent()
                ? neighbours.wisherOver(State.pose(route.state(0)), urgency).isPresent()
                        && neighbours.wisherOver(end, urgency).isEmpty()
                : neighbours.ownerOf(end).isEmpty()
                        && neighbours.taking(route).wisherOver(end, urgency).isEmpty();
        if (!wanted) {
            return false;
        }
        Timeline way = Schedules.ahead(route, 0);
        return neighbours.peers().stream()
                .allMatch(peer -> (neighbours.isLost(peer) || peer.intent().stance() != Intent.Stance.MOVING)
                        ? runsInto(peer, route, 0, BEARABLE) == Double.POSITIVE_INFINITY
                        : DoubleStream.of(-buffer, 0, buffer)
                                .map(early -> Schedules.meets(
                                        peer,
                                        now + early - peer.began(),
                                        neighbours.gap(peer, BEARABLE),
                                        self.body(),
                                        way))
                                .allMatch(time -> time == Double.POSITIVE_INFINITY));
    }
}
