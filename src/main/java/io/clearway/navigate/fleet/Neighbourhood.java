package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import io.clearway.navigate.route.Traffic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The peers as one robot sees them at one moment: as obstacles, as traffic and as wishes. Immutable. */
public final class Neighbourhood {
    /** Room between two robots beyond their margins, as a share of their radii: to plan with, and to put up with. */
    static final double ROOMY = 0.22;

    static final double TIGHT = 0.09;
    static final double BEARABLE = 0.04;
    /** A peer not heard for these seconds, in which it speaks at least three times, gets no claims and stays put. */
    private static final double SILENCE = 3.5;

    private final Identity self;
    private final double margin;
    private final List<Peer> peers;
    private final double now;
    private final double lead;
    /** The peers that go first whatever their rank. */
    private final Set<String> deeper;

    public Neighbourhood(Identity self, double margin, Collection<Peer> peers, double now) {
        this(self, margin, List.copyOf(peers), now, 0, Set.of());
    }

    private Neighbourhood(Identity self, double margin, List<Peer> peers, double now, double lead, Set<String> deeper) {
        this.self = self;
        this.margin = margin;
        this.peers = peers;
        this.now = now;
        this.lead = lead;
        this.deeper = deeper;
    }

    /** The same, for a route that will start some seconds from now. */
    public Neighbourhood after(double seconds) {
        return new Neighbourhood(self, margin, peers, now, seconds, deeper);
    }

    /**
     * The same, for a robot that takes this way to its goal. A peer that wishes to pass the way's end, and whose own goal
     * is not on the way, goes first: otherwise this robot would park, and at once have to make way.
     */
    public Neighbourhood taking(Route way) {
        List<Pose> poses = IntStream.range(0, way.size())
                .mapToObj(node -> State.pose(way.state(node)))
                .toList();
        Set<String> ids = wishingOver(poses.get(poses.size() - 1)).stream()
                .filter(peer -> peer.intent().home().stream()
                        .noneMatch(home -> poses.stream().anyMatch(pose -> pose.distanceTo(home) < reach(peer, TIGHT))))
                .map(Peer::id)
                .collect(Collectors.toSet());
        return new Neighbourhood(self, margin, peers, now, lead, ids);
    }

    public List<Peer> peers() {
        return peers;
    }

    public Conflicts conflicts() {
        return new Conflicts(this, self, now);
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

    boolean isStanding(Peer peer) {
        return isLost(peer)
                || peer.intent().stance() == Intent.Stance.STANDING
                || peer.intent().stance() == Intent.Stance.PARKED;
    }

    /** The peers that have a new goal, and will be off in a moment. */
    List<Peer> starting() {
        return peers.stream()
                .filter(peer -> !isLost(peer) && peer.intent().stance() == Intent.Stance.DECIDING)
                .toList();
    }

    List<Forecast> forecasts(World world, Limits limits) {
        return Forecast.of(self, starting(), world, limits);
    }

    /** The forecasts, less those of peers that are bound for this robot's goal and will have to leave it to it. */
    List<Forecast> leavingFree(Pose home, List<Forecast> forecasts) {
        return forecasts.stream()
                .filter(forecast -> forecast.peer().identity().outranks(self)
                        || forecast.peer().intent().home().stream()
                                .noneMatch(theirs -> theirs.distanceTo(home) < reach(forecast.peer(), TIGHT)))
                .toList();
    }

    /** The forecasts of peers that will drive over a pose. */
    List<Forecast> comingOver(Pose pose, List<Forecast> forecasts) {
        Polygon body = bodyAt(pose);
        return forecasts.stream()
                .filter(forecast -> forecast.way().poses().stream()
                        .anyMatch(other -> other.distanceTo(pose) < reach(forecast.peer(), TIGHT)))
                .filter(forecast -> forecast.ground(gap(forecast.peer(), TIGHT)).stream()
                        .anyMatch(region -> body.closerThan(region, 0)))
                .toList();
    }

    /** Whether a peer with a new goal seems about to need the place where this robot rests. */
    public boolean expectsOver(Pose pose, World world, Limits limits) {
        return !comingOver(pose, forecasts(world, limits)).isEmpty();
    }

    double gap(Peer peer, double room) {
        return margin
                + peer.intent().margin()
                + room * (self.body().radius() + peer.identity().body().radius());
    }

    /** Beyond this distance between their origins, two robots have their gap at any heading. */
    double reach(Peer peer, double room) {
        return self.body().radius() + peer.identity().body().radius() + gap(peer, room);
    }

    private Polygon bodyAt(Pose pose) {
        return Outlines.around(self.body(), List.of(pose), 0);
    }

    /** What a standing peer keeps this robot's body out of. */
    List<Polygon> ground(Peer peer, double room) {
        if (isLost(peer)) {
            return peer.message().claims().stream()
                    .map(claim ->
                            claim.region().grown(margin + room * self.body().radius()))
                    .toList();
        }
        return List.of(Outlines.around(peer.identity().body(), List.of(peer.pose()), gap(peer, room)));
    }

    /** The chosen standing peers as obstacles, shrunk where needed so that the robot does not start inside one. */
    List<Polygon> obstacles(Predicate<Peer> chosen, double room, Pose start) {
        return places(peers.stream().filter(this::isStanding).filter(chosen).toList(), room, start);
    }

    /** The same for the peers that have yet to set off. */
    List<Polygon> startingPlaces(Pose start) {
        return places(starting(), ROOMY, start);
    }

    /** The ground that some peers will take up once they are at their goals. */
    List<Polygon> homes(List<Peer> chosen) {
        return chosen.stream()
                .flatMap(peer -> peer.intent().home().stream()
                        .map(home -> Outlines.around(peer.identity().body(), List.of(home), gap(peer, TIGHT) - margin)))
                .toList();
    }

    private List<Polygon> places(List<Peer> chosen, double room, Pose start) {
        Polygon body = bodyAt(start);
        return chosen.stream()
                .flatMap(peer -> ground(peer, room).stream())
                .map(region -> {
                    double apart = body.distanceTo(region, Double.POSITIVE_INFINITY, new Contact(), null);
                    return region.grown(-Math.min(Math.max(margin, 2 * margin - apart), region.radius()));
                })
                .toList();
    }

    /**
     * The peers that move or soon will, each occupying its way from {@code buffer} seconds before to as long after.
     *
     * @param speed the most that this robot has
     * @param pullRank whether peers of lower rank are expected to change their routes
     * @param forecasts the ways of peers that have none yet
     */
    Traffic traffic(double room, double buffer, Pose start, double speed, boolean pullRank, List<Forecast> forecasts) {
        List<Traffic.Occupancy> occupancies = new ArrayList<>();
        for (Peer peer : peers) {
            if (!isStanding(peer)) {
                boolean yields = peer.intent().stance() == Intent.Stance.DECIDING
                        || (pullRank && self.outranks(peer.identity()));
                Schedules.Terms terms = new Schedules.Terms(now + lead - peer.began(), gap(peer, room), buffer, yields);
                occupancies.addAll(Schedules.occupancies(
                        peer.schedule(), peer.identity().body(), terms, self.body(), start, speed));
            }
        }
        for (Forecast forecast : forecasts) {
            Peer peer = forecast.peer();
            Schedules.Terms terms = new Schedules.Terms(0, gap(peer, room), buffer, false);
            Schedules.occupancies(forecast.way(), peer.identity().body(), terms, self.body(), start, speed).stream()
                    .filter(occupancy -> forecast.direct() || occupancy.to() == Double.POSITIVE_INFINITY)
                    .forEach(occupancies::add);
        }
        return new Traffic(occupancies);
    }

    private boolean goesFirst(Peer peer, int urgency) {
        return peer.intent().urgency() != urgency
                ? peer.intent().urgency() > urgency
                : peer.identity().outranks(self) || deeper.contains(peer.id());
    }

    /** The peers whose wish this robot, with a wish of this urgency, must make way for. */
    List<Peer> wishers(int urgency) {
        return peers.stream()
                .filter(peer -> !isLost(peer) && !peer.wish().isEmpty() && goesFirst(peer, urgency))
                .toList();
    }

    List<Polygon> wished(Peer peer, double room) {
        return IntStream.range(0, peer.wish().size())
                .mapToObj(i -> wished(peer, i, room))
                .toList();
    }

    private Polygon wished(Peer peer, int stretch, double room) {
        List<Pose> wish = peer.wish();
        return Outlines.around(
                peer.identity().body(), wish.subList(stretch, Math.min(stretch + 2, wish.size())), gap(peer, room));
    }

    /** The peers, of any rank, whose wish leads over a pose. */
    List<Peer> wishingOver(Pose pose) {
        return peers.stream()
                .filter(peer -> !peer.wish().isEmpty() && !isLost(peer))
                .filter(peer -> IntStream.range(0, peer.wish().size())
                        .anyMatch(i -> isNear(peer.wish(), i, pose, reach(peer, TIGHT))
                                && bodyAt(pose).closerThan(wished(peer, i, TIGHT), 0)))
                .toList();
    }

    private static boolean isNear(List<Pose> way, int stretch, Pose pose, double reach) {
        Pose from = way.get(stretch);
        return from.distanceTo(pose) < reach + from.distanceTo(way.get(Math.min(stretch + 1, way.size() - 1)));
    }

    /** A peer that needs this robot, with a wish of this urgency, not to rest at a pose. */
    public Optional<Peer> wisherOver(Pose pose, int urgency) {
        return wishingOver(pose).stream()
                .filter(peer -> goesFirst(peer, urgency))
                .findFirst();
    }

    /** Whether a peer that could step aside still stands on a way that this robot wishes for. */
    public boolean awaitsRoom(List<Pose> wish) {
        return peers.stream()
                .filter(peer -> isStanding(peer) && isMovable(peer))
                .anyMatch(peer -> wish.stream()
                        .anyMatch(pose -> pose.distanceTo(peer.pose()) < reach(peer, BEARABLE)
                                && bodyAt(pose)
                                        .closerThan(ground(peer, BEARABLE).get(0), 0)));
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
        return peers.stream()
                .filter(this::isMovable)
                .filter(peer -> peer.intent().stance() == Intent.Stance.PARKED
                        || peer.intent().stance() == Intent.Stance.MOVING
                        || peer.identity().outranks(self))
                .filter(peer -> peer.intent().home().stream()
                        .anyMatch(home -> home.distanceTo(pose) < reach(peer, BEARABLE)
                                && bodyAt(pose)
                                        .closerThan(
                                                Outlines.around(peer.identity().body(), List.of(home), 0),
                                                gap(peer, BEARABLE))))
                .findFirst();
    }
}
