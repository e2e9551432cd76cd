package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.Route;
import io.clearway.navigate.route.Traffic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The peers as one robot sees them at one moment: as obstacles, as traffic and as wishes. Immutable. */
public final class Neighbourhood {
    /** Room between two robots beyond their margins, as a share of their radii: to plan with, and to put up with. */
    static final double ROOMY = 0.22;

    static final double TIGHT = 0.09;
    private static final double BEARABLE = 0.04;
    /** Seconds for which a robot that is about to choose a route is taken to stay where it is. */
    private static final double DECIDING_TIME = 1.5;
    /** A peer not heard for this long is not following its schedule, as it gets no claims. */
    private static final double SILENCE = 3.5;

    private static final double CHECK_STEP = 0.2;

    private final Identity self;
    private final double margin;
    private final List<Peer> peers;
    private final double now;

    public Neighbourhood(Identity self, double margin, Collection<Peer> peers, double now) {
        this.self = self;
        this.margin = margin;
        this.peers = List.copyOf(peers);
        this.now = now;
    }

    public List<Peer> peers() {
        return peers;
    }

    boolean isEmpty() {
        return peers.isEmpty();
    }

    /** Whether nothing more is known of it than its claims. */
    boolean isLost(Peer peer) {
        return peer.excused()
                || now - peer.heardAt() > SILENCE
                || !peer.intent().located();
    }

    boolean isMovable(Peer peer) {
        return !isLost(peer) && peer.intent().home().isPresent();
    }

    private boolean isStanding(Peer peer) {
        return isLost(peer)
                || peer.intent().stance() == Intent.Stance.STANDING
                || peer.intent().stance() == Intent.Stance.PARKED;
    }

    private double gap(Peer peer, double room) {
        return margin
                + peer.intent().margin()
                + room * (self.body().radius() + peer.identity().body().radius());
    }

    /** What a standing peer keeps this robot's body out of. */
    private List<Polygon> ground(Peer peer, double room) {
        if (isLost(peer)) {
            return peer.message().claims().stream()
                    .map(claim ->
                            claim.region().grown(margin + room * self.body().radius()))
                    .toList();
        }
        return List.of(Outlines.around(peer.identity().body(), List.of(peer.pose()), gap(peer, room)));
    }

    /** The chosen standing peers as obstacles, shrunk where needed so that the robot does not start inside one. */
    List<Polygon> obstacles(Predicate<Peer> chosen, double room, Pose pose) {
        Polygon body = Outlines.around(self.body(), List.of(pose), 0);
        return peers.stream()
                .filter(peer -> isStanding(peer) && chosen.test(peer))
                .flatMap(peer -> ground(peer, room).stream())
                .map(region -> shrunk(region, Math.max(margin, 2 * margin - distance(body, region))))
                .toList();
    }

    /**
     * The peers that move or soon will, each occupying its way from {@code buffer} seconds before to as long after.
     *
     * @param pullRank whether peers of lower rank are expected to change their routes
     */
    Traffic traffic(double room, double buffer, Pose pose, boolean pullRank) {
        Polygon body = Outlines.around(self.body(), List.of(pose), 0);
        List<Traffic.Occupancy> occupancies = new ArrayList<>();
        for (Peer peer : peers) {
            if (isStanding(peer)) {
                continue;
            }
            boolean yields =
                    peer.intent().stance() == Intent.Stance.DECIDING || (pullRank && self.outranks(peer.identity()));
            List<Pose> whole = peer.schedule().poses();
            int first = (int) State.clamp((now - peer.began()) / peer.schedule().dt(), 0, whole.size() - 1);
            List<Pose> poses = whole.subList(first, yields ? Math.min(whole.size(), first + 3) : whole.size());
            Body theirs = peer.identity().body();
            double gap = Math.max(
                    0,
                    Math.min(gap(peer, room), 0.9 * distance(body, Outlines.around(theirs, List.of(peer.pose()), 0))));
            double dt = peer.schedule().dt();
            double age = now - peer.began() - first * dt;
            for (int i = 0; i < poses.size(); i++) {
                boolean last = i == poses.size() - 1;
                double leaves = !last ? (i + 1) * dt : yields ? DECIDING_TIME : Double.POSITIVE_INFINITY;
                Polygon region = Outlines.around(theirs, poses.subList(i, last ? i + 1 : i + 2), gap);
                double from = i * dt - age - buffer;
                // A robot cannot be asked to have left already.
                from = from <= 0 && body.closerThan(region, 0) ? Math.max(i * dt - age, 0) : from;
                occupancies.add(new Traffic.Occupancy(region, from, leaves - age + buffer));
            }
        }
        return new Traffic(occupancies);
    }

    /** The peers whose wish this robot, with a wish of this urgency, must make way for. */
    List<Peer> wishers(int urgency) {
        return peers.stream()
                .filter(peer -> !isLost(peer) && !peer.wish().isEmpty())
                .filter(peer -> peer.intent().urgency() != urgency
                        ? peer.intent().urgency() > urgency
                        : peer.identity().outranks(self))
                .toList();
    }

    List<Polygon> wished(Peer peer, double room) {
        List<Pose> wish = peer.wish();
        return IntStream.range(0, wish.size())
                .mapToObj(i -> Outlines.around(
                        peer.identity().body(), wish.subList(i, Math.min(i + 2, wish.size())), gap(peer, room)))
                .toList();
    }

    /** A peer that needs this robot not to rest at a pose. A robot at its goal, with urgency -1, obliges everyone. */
    public Optional<Peer> wisherOver(Pose pose, int urgency) {
        Polygon body = Outlines.around(self.body(), List.of(pose), 0);
        return wishers(urgency).stream()
                .filter(peer -> wished(peer, TIGHT).stream().anyMatch(region -> body.closerThan(region, 0)))
                .findFirst();
    }

    Optional<Peer> overlapping(Pose here) {
        List<Convex> mine = self.body().at(here.x(), here.y(), here.yaw());
        return peers.stream()
                .filter(peer -> !isLost(peer))
                .filter(peer -> {
                    Pose pose = peer.pose();
                    return peer.identity().body().at(pose.x(), pose.y(), pose.yaw()).stream()
                            .anyMatch(part ->
                                    mine.stream().anyMatch(own -> own.distanceTo(part, 0, new Contact(), null) < 0));
                })
                .findFirst();
    }

    /** A peer that has a better right to the place where this robot's goal is. */
    Optional<Peer> ownerOf(Pose pose) {
        Polygon body = Outlines.around(self.body(), List.of(pose), 0);
        return peers.stream()
                .filter(this::isMovable)
                .filter(peer -> peer.intent().stance() == Intent.Stance.PARKED
                        || peer.intent().stance() == Intent.Stance.MOVING
                        || peer.identity().outranks(self))
                .filter(peer -> body.closerThan(
                        Outlines.around(
                                peer.identity().body(),
                                peer.intent().home().stream().toList(),
                                0),
                        gap(peer, BEARABLE)))
                .findFirst();
    }

    /** The standing peers that a route runs into. */
    List<Peer> standingOn(Route route, double clock, double room) {
        return peers.stream()
                .filter(this::isStanding)
                .filter(peer -> {
                    World ground = new World(ground(peer, room), null);
                    Proximity proximity = new Proximity(self.body());
                    // What is too close already may stay so.
                    double least = Math.min(
                            0,
                            proximity.clearance(ground, route.at(clock), 1)
                                    - 0.02 * self.body().radius());
                    return IntStream.range(0, route.size())
                            .filter(node -> route.time(node) > clock)
                            .anyMatch(node -> proximity.clearance(ground, route.state(node), 0) < least);
                })
                .toList();
    }

    /** A peer that this robot's route must be changed for: one that stands on it, or one of higher rank that meets it. */
    public Optional<Peer> conflict(Route route, double clock) {
        return standingOn(route, clock, BEARABLE).stream()
                .findFirst()
                .or(() -> peers.stream()
                        .filter(peer -> !isStanding(peer)
                                && peer.intent().stance() == Intent.Stance.MOVING
                                && peer.identity().outranks(self)
                                && meets(peer, route, clock))
                        .findFirst());
    }

    private boolean meets(Peer peer, Route route, double clock) {
        Timeline schedule = peer.schedule();
        double reach = self.body().radius() + peer.identity().body().radius() + gap(peer, BEARABLE);
        double until = Math.min(60, Math.max(schedule.duration(), route.duration() - clock)) + CHECK_STEP;
        for (double time = CHECK_STEP; time <= until; time += CHECK_STEP) {
            Pose mine = State.pose(route.at(clock + time));
            Pose theirs = schedule.at(time + now - peer.began());
            if (mine.distanceTo(theirs) < reach
                    && Outlines.around(self.body(), List.of(mine), 0)
                            .closerThan(
                                    Outlines.around(peer.identity().body(), List.of(theirs), 0), gap(peer, BEARABLE))) {
                return true;
            }
        }
        return false;
    }

    private static Polygon shrunk(Polygon region, double by) {
        return region.grown(-Math.min(by, region.radius()));
    }

    private static double distance(Polygon a, Polygon b) {
        return a.distanceTo(b, Double.POSITIVE_INFINITY, new Contact(), null);
    }
}
