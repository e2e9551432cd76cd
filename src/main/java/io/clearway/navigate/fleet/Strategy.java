package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Route;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import io.clearway.navigate.route.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Decides how one robot gets on among others. It plans in space and time around every schedule. If standing robots
 * bar the way, it wishes for them to step aside; if it cannot step aside itself, it makes its own wish the more urgent.
 *
 * @param fresh whether the goal is new, when priority counts; later, the routes that are there already come first
 * @param parked whether the robot rests at its goal, and moves only to make way
 * @param cornered whether its last attempt to make way failed too
 * @param waits the decisions in a row that ended without a route
 * @param buffer seconds to keep between two robots' use of one place
 */
public record Strategy(
        RouteRequest request,
        Goal goal,
        Neighbourhood neighbours,
        boolean fresh,
        boolean parked,
        int urgency,
        boolean cornered,
        int waits,
        double buffer) {
    /** The most poses in a wish, which bounds a message, and their spacing in body radii, at which a bend stays a bend. */
    private static final int MAX_WISH = 200;

    private static final double WISH_SPACING = 0.7;
    /** What a robot that steps aside adds to the room, so that the wisher's plan does not just graze it. */
    private static final double ROOMY_ASIDE = 0.15;

    private static final double TIGHT_ASIDE = 0.05;
    /** The share of the buffer that is kept where the whole leaves no way. */
    private static final double TIGHT_BUFFER = 1.0 / 3;
    /** Expansions without progress. Most failed searches fail for good reason, so only every few in a row are thorough. */
    private static final int QUICK_BUDGET = 2000;

    private static final int THOROUGH_BUDGET = 12_000;
    private static final int THOROUGH_EVERY = 4;

    public Decision decide() {
        if (neighbours.peers().isEmpty()) {
            return drive(RoutePlanner.plan(request));
        }
        if (!parked
                && !neighbours.wishingOver(home()).isEmpty()
                && neighbours.wisherOver(home(), urgency).isEmpty()
                && RoutePlanner.plan(request, budget()) instanceof RouteResult.Found alone) {
            return new Strategy(
                            request,
                            goal,
                            neighbours.taking(alone.route()),
                            fresh,
                            false,
                            urgency,
                            cornered,
                            waits,
                            buffer)
                    .decideAmongPeers();
        }
        return decideAmongPeers();
    }

    private Pose home() {
        return new Pose(goal.x(), goal.y(), goal.hasYaw() ? goal.yaw() : here().yaw());
    }

    private Decision decideAmongPeers() {
        int rank = parked ? Intent.OBLIGING : urgency;
        Pose home = home();
        Optional<Peer> owner = parked ? Optional.empty() : neighbours.ownerOf(home);
        Optional<Peer> overGoal = neighbours.wisherOver(home, rank);
        if (!parked && overGoal.isEmpty() && (owner.isEmpty() || !goal.hasYaw())) {
            Optional<Route> route = roundabout().or(() -> among(request.destination()));
            if (route.isPresent()) {
                return new Decision.Drive(route.get(), Optional.empty());
            }
        }
        Optional<Peer> overHere = neighbours.wisherOver(here(), rank);
        if (overHere.isPresent()) {
            return makeWay(overHere.get(), rank);
        }
        if (owner.isPresent()) {
            return new Decision.Wait(
                    "the goal is taken by " + name(owner.get()),
                    List.of(),
                    urgency,
                    false,
                    owner.get().intent().stance() == Intent.Stance.PARKED);
        }
        if (parked || overGoal.isPresent()) {
            return new Decision.Wait(
                    "giving way to " + overGoal.map(Strategy::name).orElse("a peer"), List.of(), urgency, false, false);
        }
        return wish(request.destination(), urgency, false);
    }

    private Decision makeWay(Peer wisher, int rank) {
        List<Peer> wishers = neighbours.wishers(rank);
        RouteRequest.Destination aside = aside(wishers, Neighbourhood.ROOMY + ROOMY_ASIDE);
        Optional<Route> route = among(aside).or(() -> among(aside(wishers, Neighbourhood.TIGHT + TIGHT_ASIDE)));
        if (route.isPresent()) {
            return new Decision.Drive(route.get(), Optional.of(wisher.id()));
        }
        if (!cornered) {
            return new Decision.Wait("no room to make way for " + name(wisher), List.of(), urgency, true, false);
        }
        int above =
                wishers.stream().mapToInt(peer -> peer.intent().urgency()).max().orElse(0) + 1;
        return wish(parked ? aside : request.destination(), parked && urgency > 0 ? urgency : above, true);
    }

    private RouteRequest.Destination aside(List<Peer> wishers, double room) {
        return new RouteRequest.Vacate(new World(
                wishers.stream()
                        .flatMap(peer -> neighbours.wished(peer, room).stream())
                        .toList(),
                null));
    }

    /** Finds the way that would be open if every robot that can step aside did. */
    private Decision wish(RouteRequest.Destination destination, int wishUrgency, boolean stillCornered) {
        World fixed = request.world()
                .with(neighbours.obstacles(peer -> !neighbours.isMovable(peer), Neighbourhood.TIGHT, here()));
        if (RoutePlanner.plan(ask(fixed, destination, Traffic.NONE), 2 * budget()) instanceof RouteResult.Found found) {
            String blockers = names(neighbours.standingOn(found.route(), 0, Neighbourhood.ROOMY));
            return new Decision.Wait(
                    blockers.isEmpty()
                            ? "waiting for a gap in the traffic"
                            : "waiting for " + blockers + " to make way",
                    waypoints(found.route()),
                    wishUrgency,
                    stillCornered,
                    false);
        }
        RouteResult alone = RoutePlanner.plan(ask(request.world(), destination, Traffic.NONE));
        if (alone instanceof RouteResult.Found found) {
            List<Peer> blockers = neighbours.standingOn(found.route(), 0, Neighbourhood.ROOMY);
            return new Decision.Wait(
                    neighbours
                            .overlapping(here())
                            .map(peer -> "it overlaps " + name(peer) + "; check both robots' poses, or their start")
                            .orElse("the way is blocked by " + (blockers.isEmpty() ? "a peer" : names(blockers))),
                    blockers.stream().allMatch(neighbours::isMovable) ? waypoints(found.route()) : List.of(),
                    wishUrgency,
                    stillCornered,
                    false);
        }
        return parked ? new Decision.Wait("no room to make way", List.of(), urgency, true, false) : drive(alone);
    }

    private Optional<Route> roundabout() {
        return Roundabout.island(
                        request.spec(), request.world(), here(), home(), fresh ? neighbours.starting() : List.of())
                .flatMap(island -> among(request.world().with(List.of(island)), request.destination(), true));
    }

    /** Plans around all peers, with room and time to spare if it can. */
    private Optional<Route> among(RouteRequest.Destination destination) {
        return among(request.world(), destination, true).or(() -> among(request.world(), destination, false));
    }

    private Optional<Route> among(World fixed, RouteRequest.Destination destination, boolean roomy) {
        double room = roomy ? Neighbourhood.ROOMY : Neighbourhood.TIGHT;
        World world = fixed.with(neighbours.obstacles(peer -> true, room, here()));
        Traffic traffic = neighbours.traffic(
                room,
                roomy ? buffer : TIGHT_BUFFER * buffer,
                here(),
                Math.max(
                        request.spec().limits().speed(), request.spec().limits().reverseSpeed()),
                fresh);
        return RoutePlanner.plan(ask(world, destination, traffic), budget()) instanceof RouteResult.Found found
                ? Optional.of(found.route())
                : Optional.empty();
    }

    private Pose here() {
        return State.pose(request.start());
    }

    private int budget() {
        return (waits + 1) % THOROUGH_EVERY == 0 ? THOROUGH_BUDGET : QUICK_BUDGET;
    }

    private RouteRequest ask(World world, RouteRequest.Destination destination, Traffic traffic) {
        return new RouteRequest(request.spec(), world, request.start(), destination, request.uncertainty(), traffic);
    }

    private List<Pose> waypoints(Route route) {
        List<Pose> poses = new ArrayList<>();
        double spacing = Math.max(WISH_SPACING * request.spec().radius(), route.travelAt(route.duration()) / MAX_WISH);
        double next = 0;
        for (int node = 0; node < route.size(); node++) {
            double travel = route.travelAt(route.time(node));
            if (travel >= next || node == route.size() - 1) {
                poses.add(State.pose(route.state(node)));
                next = travel + spacing;
            }
        }
        return poses;
    }

    private static Decision drive(RouteResult result) {
        return result instanceof RouteResult.Found found
                ? new Decision.Drive(found.route(), Optional.empty())
                : new Decision.GiveUp(((RouteResult.NoWay) result).reason());
    }

    private String names(List<Peer> peers) {
        return peers.stream()
                .map(peer -> name(peer)
                        + (neighbours.isLost(peer) ? " (offline)" : neighbours.isMovable(peer) ? "" : " (idle)"))
                .collect(Collectors.joining(", "));
    }

    private static String name(Peer peer) {
        return Text.quote(peer.id());
    }
}
