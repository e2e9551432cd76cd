package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.Route;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import io.clearway.navigate.route.Traffic;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Searches the routes that a {@link Strategy} chooses between, each with the peers in it as it needs them.
 *
 * @param fresh whether the goal is new, when priority and forecasts count
 * @param budget expansions without progress before a search gives up
 * @param buffer seconds to keep between two robots' use of one place
 */
record Ways(RouteRequest request, Neighbourhood neighbours, boolean fresh, int budget, double buffer) {
    /** What a robot that steps aside adds to the room, so that the wisher's plan does not just graze it. */
    private static final double ROOMY_ASIDE = 0.15;

    private static final double TIGHT_ASIDE = 0.05;
    /** The share of the buffer that is kept where the whole leaves no way. */
    private static final double TIGHT_BUFFER = 1.0 / 3;

    /** The way to the goal among all peers: round a roundabout, if there is to be one. */
    Optional<Route> toGoal(Pose home) {
        return Roundabout.island(
                        request.spec(), request.world(), here(), home, fresh ? neighbours.starting() : List.of())
                .flatMap(island -> among(request.world().with(List.of(island)), request.destination(), true, List.of()))
                .or(() -> among(request.destination(), fresh ? neighbours.leavingFree(home, forecasts()) : List.of()));
    }

    /** The way to the goal when some peers are at theirs, and all others that can have left. */
    Optional<Route> onceParked(List<Peer> peers) {
        return onceParked(peers, request.start());
    }

    private Optional<Route> onceParked(List<Peer> peers, double[] start) {
        World world = unmovable().with(neighbours.homes(peers));
        return route(
                new RouteRequest(
                        request.spec(), world, start, request.destination(), request.uncertainty(), Traffic.NONE),
                budget);
    }

    /** The way that would be open if every robot that can step aside did. */
    Optional<Route> ifCleared(RouteRequest.Destination destination) {
        return route(ask(unmovable(), destination, Traffic.NONE), 2 * budget);
    }

    RouteResult alone(RouteRequest.Destination destination) {
        return RoutePlanner.plan(ask(request.world(), destination, Traffic.NONE));
    }

    /** The way out of some peers' wishes, among all peers. */
    Optional<Route> aside(List<Peer> wishers) {
        List<Forecast> forecasts = fresh ? forecasts() : List.of();
        return among(clearOf(wishers), forecasts)
                .or(() -> among(clearOf(wishers, Neighbourhood.TIGHT + TIGHT_ASIDE), forecasts));
    }

    RouteRequest.Destination clearOf(List<Peer> wishers) {
        return clearOf(wishers, Neighbourhood.ROOMY + ROOMY_ASIDE);
    }

    private RouteRequest.Destination clearOf(List<Peer> wishers, double room) {
        return vacate(wishers.stream().flatMap(peer -> neighbours.wished(peer, room).stream()));
    }

    /** If peers are about to wish for this robot's place, finds the way aside before they do. */
    Optional<Decision.Drive> asideAhead(List<Forecast> forecasts) {
        List<Forecast> coming = neighbours.comingOver(here(), forecasts);
        if (coming.isEmpty()) {
            return Optional.empty();
        }
        double room = Neighbourhood.ROOMY + ROOMY_ASIDE;
        RouteRequest.Destination aside = vacate(coming.stream()
                .flatMap(forecast -> forecast.ground(neighbours.gap(forecast.peer(), room)).stream()));
        World world = request.world()
                .with(neighbours.obstacles(peer -> true, Neighbourhood.ROOMY, here()))
                .with(neighbours.startingPlaces(here()));
        List<Peer> peers = coming.stream().map(Forecast::peer).toList();
        return route(ask(world, aside, Traffic.NONE), budget)
                .filter(route -> !shutsIn(route, peers))
                .map(route -> new Decision.Drive(route, Optional.of(peers.get(0).id())));
    }

    /** Whether a way aside leads past the wishers' goals, to a place with no way back once they are there. */
    boolean shutsIn(Route aside, List<Peer> wishers) {
        World homes = new World(neighbours.homes(wishers), null);
        Proximity proximity = new Proximity(request.spec().body());
        return IntStream.range(0, aside.size()).anyMatch(node -> proximity.clearance(homes, aside.state(node), 0) < 0)
                && onceParked(wishers, aside.end()).isEmpty();
    }

    /** The ways that keep to this side of the wishers' goals, if the goal and a place to step aside are both there. */
    Optional<Ways> shortOf(List<Peer> wishers) {
        World barred = request.world().with(neighbours.homes(wishers));
        return Optional.of(
                        new Ways(ask(barred, request.destination(), Traffic.NONE), neighbours, fresh, budget, buffer))
                .filter(near -> near.ifCleared(request.destination()).isPresent()
                        && near.ifCleared(clearOf(wishers)).isPresent());
    }

    List<Forecast> forecasts() {
        return neighbours.forecasts(request.world(), request.spec().cruise());
    }

    /** Plans around all peers, with room and time to spare if it can. */
    private Optional<Route> among(RouteRequest.Destination destination, List<Forecast> forecasts) {
        return among(request.world(), destination, true, forecasts)
                .or(() -> among(request.world(), destination, false, forecasts));
    }

    private Optional<Route> among(
            World fixed, RouteRequest.Destination destination, boolean roomy, List<Forecast> forecasts) {
        double room = roomy ? Neighbourhood.ROOMY : Neighbourhood.TIGHT;
        World world = fixed.with(neighbours.obstacles(peer -> true, room, here()));
        Traffic traffic = neighbours.traffic(
                room,
                roomy ? buffer : TIGHT_BUFFER * buffer,
                here(),
                Math.max(
                        request.spec().limits().speed(), request.spec().limits().reverseSpeed()),
                fresh,
                forecasts);
        return route(ask(world, destination, traffic), budget);
    }

    /** The world with the peers in it that cannot step aside. */
    private World unmovable() {
        return request.world()
                .with(neighbours.obstacles(peer -> !neighbours.isMovable(peer), Neighbourhood.TIGHT, here()));
    }

    private Pose here() {
        return State.pose(request.start());
    }

    private RouteRequest ask(World world, RouteRequest.Destination destination, Traffic traffic) {
        return new RouteRequest(request.spec(), world, request.start(), destination, request.uncertainty(), traffic);
    }

    private static RouteRequest.Destination vacate(Stream<Polygon> regions) {
        return new RouteRequest.Vacate(new World(regions.toList(), null));
    }

    private static Optional<Route> route(RouteRequest asked, int expansions) {
        return RoutePlanner.plan(asked, expansions) instanceof RouteResult.Found found
                ? Optional.of(found.route())
                : Optional.empty();
    }
}
