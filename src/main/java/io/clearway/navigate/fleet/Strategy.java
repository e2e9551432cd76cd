package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Route;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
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

    /**
     * Finds a route that will be needed soon. For a parked robot it leads out of the way of peers that are about to set
     * off. For another it leads to the goal, once all peers are at theirs.
     */
    public Optional<Decision.Drive> prepare() {
        Ways ways = ways();
        return parked
                ? ways.asideAhead(ways.forecasts())
                : ways.onceParked(neighbours.peers()).map(route -> new Decision.Drive(route, Optional.empty()));
    }

    private Ways ways() {
        return new Ways(request, neighbours, fresh, budget(), buffer);
    }

    private Pose home() {
        return new Pose(goal.x(), goal.y(), goal.hasYaw() ? goal.yaw() : here().yaw());
    }

    private Decision decideAmongPeers() {
        Ways ways = ways();
        int rank = parked ? Intent.OBLIGING : urgency;
        Pose home = home();
        Optional<Peer> owner = parked ? Optional.empty() : neighbours.ownerOf(home);
        Optional<Peer> overGoal = neighbours.wisherOver(home, rank);
        if (!parked && overGoal.isEmpty() && (owner.isEmpty() || !goal.hasYaw())) {
            Optional<Route> route = ways.toGoal(home);
            if (route.isPresent()) {
                return new Decision.Drive(route.get(), Optional.empty());
            }
        }
        Optional<Peer> overHere = neighbours.wisherOver(here(), rank);
        if (overHere.isPresent()) {
            return makeWay(ways, overHere.get(), neighbours.wishers(rank));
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
        List<Forecast> ahead =
                fresh ? ways.forecasts().stream().filter(Forecast::direct).toList() : List.of();
        return ways.asideAhead(ahead)
                .<Decision>map(aside -> new Decision.Wait(
                        "giving way to " + Text.quote(aside.yieldsTo().orElseThrow()),
                        List.of(),
                        urgency,
                        false,
                        false,
                        Optional.of(aside)))
                .orElseGet(() -> wish(ways, request.destination(), urgency, false));
    }

    private Decision makeWay(Ways anywhere, Peer wisher, List<Peer> wishers) {
        Optional<Route> nearest = anywhere.aside(wishers);
        // From beyond the wishers' goals it would have to send them away again, and so on for ever.
        Optional<Ways> thisSide =
                nearest.filter(way -> anywhere.shutsIn(way, wishers)).flatMap(way -> anywhere.shortOf(wishers));
        Ways ways = thisSide.orElse(anywhere);
        Optional<Route> route = thisSide.isPresent() ? ways.aside(wishers) : nearest;
        if (route.isPresent()) {
            return new Decision.Drive(route.get(), Optional.of(wisher.id()));
        }
        if (!cornered) {
            return new Decision.Wait("no room to make way for " + name(wisher), List.of(), urgency, true, false);
        }
        int above =
                wishers.stream().mapToInt(peer -> peer.intent().urgency()).max().orElse(0) + 1;
        return wish(
                ways,
                parked ? ways.clearOf(wishers) : request.destination(),
                parked && urgency > 0 ? urgency : above,
                true);
    }

    /** Wishes for the way that would be open if every robot that can step aside did. */
    private Decision wish(Ways ways, RouteRequest.Destination destination, int wishUrgency, boolean stillCornered) {
        Optional<Route> open = ways.ifCleared(destination);
        if (open.isPresent()) {
            String blockers = names(neighbours.conflicts().standingOn(open.get(), 0, Neighbourhood.ROOMY));
            return new Decision.Wait(
                    blockers.isEmpty()
                            ? "waiting for a gap in the traffic"
                            : "waiting for " + blockers + " to make way",
                    waypoints(open.get()),
                    wishUrgency,
                    stillCornered,
                    false,
                    open.filter(route -> !parked).map(route -> new Decision.Drive(route, Optional.empty())));
        }
        RouteResult alone = ways.alone(destination);
        if (alone instanceof RouteResult.Found found) {
            List<Peer> blockers = neighbours.conflicts().standingOn(found.route(), 0, Neighbourhood.ROOMY);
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

    private Pose here() {
        return State.pose(request.start());
    }

    private int budget() {
        return (waits + 1) % THOROUGH_EVERY == 0 ? THOROUGH_BUDGET : QUICK_BUDGET;
    }

    static List<Pose> waypoints(Route route) {
        List<Pose> poses = new ArrayList<>();
        double spacing = Math.max(WISH_SPACING * route.radius(), route.travelAt(route.duration()) / MAX_WISH);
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
