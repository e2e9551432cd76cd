package io.clearway.navigate.route;

import io.clearway.core.geometry.Box;
import io.clearway.core.input.Text;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import java.util.Optional;

/**
 * Finds a timed route for the real footprint, or says why there is none. Interrupting the thread ends a search with a
 * {@link java.util.concurrent.CancellationException}.
 */
public final class RoutePlanner {
    /** Expansions without progress before giving up. */
    private static final int BUDGET = 40_000;
    /** Expansions without progress before another way is tried. Most tight places take fewer. */
    private static final int STUCK = 3000;

    /** Expansions to look for a better route in: as a rule, and for one that turns round on the way. */
    private static final int REFINING_BUDGET = 1000;

    private static final int STRAIGHTENING_BUDGET = 5000;
    /** A route that costs at most this many times the estimate is not worth a second search. */
    private static final double GOOD_ENOUGH = 1.2;
    /** Times that a search which ran out of poses is repeated with its cells halved. */
    private static final int FINER_SEARCHES = 2;
    /** In body radii: about how far a robot goes to make way. */
    private static final double REFUGE_DISTANCE = 4;
    /** In cushions beyond the margin: the least room in a gap that is the only way. */
    private static final double TIGHTEST_CUSHIONS = 0.4;
    /** In cushions: how far the search's margin stays below a tight goal's clearance, so that it can get there. */
    private static final double APPROACH_CUSHIONS = 0.1;
    /** In body radii. It bounds the time and memory that a mistyped goal can cost in a world without walls. */
    private static final double FARTHEST_GOAL = 5000;

    private RoutePlanner() {}

    public static RouteResult plan(RouteRequest request) {
        return plan(request, BUDGET);
    }

    /** With a smaller budget, for questions that are asked often and whose answer is often no. */
    public static RouteResult plan(RouteRequest request, int budget) {
        RobotSpec spec = request.spec();
        if (request.destination() instanceof RouteRequest.Through through) {
            return Tour.plan(request, through, budget);
        }
        if (request.destination() instanceof RouteRequest.Vacate vacate) {
            Moves moves = new Moves(request, request.searchMargin(), REFUGE_DISTANCE * spec.radius());
            return search(request, moves, new RefugeTarget(spec.body(), vacate.regions()), false, budget);
        }
        Goal goal = ((RouteRequest.Reach) request.destination()).goal();
        Box bounds = request.world().bounds();
        if (bounds != null && !bounds.near(new Box().include(goal.x(), goal.y(), goal.z()), spec.radius())) {
            return new RouteResult.NoWay("the goal is outside the world's bounds");
        }
        if (goal.distanceFrom(request.start()) > FARTHEST_GOAL * spec.radius()) {
            return new RouteResult.NoWay(Text.format(
                    "the goal is %.0f m away, and the limit for this robot is %.0f m; check the units, or go in stages",
                    goal.distanceFrom(request.start()), FARTHEST_GOAL * spec.radius()));
        }
        // A search would spend its whole budget on finding this out.
        if (new Timetable(request.traffic(), spec.body())
                .takenForGood(goal.x(), goal.y(), spec.tolerance().position())) {
            return new RouteResult.NoWay("a peer will come to rest on the goal");
        }
        EndPose pose = EndPose.find(request, goal);
        double[] end = pose.state;
        double room = pose.clearance;
        if (room < request.leastAtGoal()) {
            return new RouteResult.NoWay(
                    room < 0
                            ? "the robot does not fit at the goal"
                            : Text.format(
                                    "the goal leaves %.1f mm of clearance, and the margin needs %.1f mm",
                                    1e3 * room, 1e3 * request.leastAtGoal()));
        }
        double usual = Math.min(request.searchMargin(), room - APPROACH_CUSHIONS * spec.cushion());
        double least = request.safeMargin() + TIGHTEST_CUSHIONS * spec.cushion();
        Optional<Route> sketched = sketched(request, goal, end, usual);
        if (sketched.isPresent()) {
            return new RouteResult.Found(sketched.get());
        }
        RouteResult result = reach(request, goal, end, usual, budget);
        // Only a thorough search goes on to gaps that leave the QP less than its cushion.
        return result instanceof RouteResult.NoWay && budget == BUDGET && least < usual
                ? reach(request, goal, end, least, budget / 2)
                : result;
    }

    private static Optional<Route> sketched(RouteRequest request, Goal goal, double[] end, double margin) {
        Moves moves = new Moves(request, margin, goal.distanceFrom(request.start()));
        if (request.spec().body().is3d() || moves.start().escaping) {
            return Optional.empty();
        }
        return new Smoother(request, margin, !goal.hasYaw())
                .mend(new Sketch(request, moves.afterBraking(), end, !goal.hasYaw()));
    }

    private static RouteResult reach(RouteRequest request, Goal goal, double[] end, double margin, int budget) {
        Moves moves = new Moves(request, margin, goal.distanceFrom(request.start()));
        GoalTarget target = new GoalTarget(
                request,
                moves,
                goal,
                end,
                new BallGrid(request, InnerBall.of(request.spec().body()), Position.of(end)));
        if (target.estimate(moves.start()) == Double.POSITIVE_INFINITY) {
            return new RouteResult.NoWay("no gap on the way to the goal is wide enough for the robot and its margin");
        }
        return search(request, moves, target, !goal.hasYaw(), budget);
    }

    private static RouteResult search(
            RouteRequest request, Moves moves, Target target, boolean endYawFree, int budget) {
        int left = budget;
        // A search that runs out of poses before its budget was too coarse, or is shut in.
        for (int coarsest = 0; coarsest <= FINER_SEARCHES && left > budget / 2; coarsest++) {
            PoseSearch search = new PoseSearch(request, moves, target, coarsest, Double.POSITIVE_INFINITY);
            Optional<Node> end = search.run(Math.min(left, STUCK));
            if (end.isEmpty() && !search.exhausted() && request.traffic().isEmpty() && left > STUCK) {
                end = detour(request, moves, target, search, coarsest, left);
            }
            if (end.isEmpty()) {
                end = search.run(left);
            }
            if (end.isPresent()) {
                return new RouteResult.Found(
                        route(request, moves.margin, endYawFree, refined(request, moves, target, coarsest, end.get())));
            }
            left -= search.expansions();
        }
        return new RouteResult.NoWay(
                moves.start().escaping
                        ? "the robot is too close to an obstacle to find a safe way out"
                        : "the search found no way that the robot's shape can drive");
    }

    /** The ball passes gaps that the body does not. Bars each place where the search got stuck, and tries the next way. */
    private static Optional<Node> detour(
            RouteRequest request, Moves moves, Target target, PoseSearch stuck, int coarsest, int budget) {
        Optional<Target> other = target.avoiding(stuck.nearest());
        for (int left = budget; other.isPresent() && left > STUCK; ) {
            PoseSearch search = new PoseSearch(request, moves, other.get(), coarsest, Double.POSITIVE_INFINITY);
            Optional<Node> end = search.run(STUCK);
            if (end.isPresent() || search.exhausted()) {
                return end;
            }
            left -= search.expansions();
            other = other.get().avoiding(search.nearest());
        }
        return Optional.empty();
    }

    /** The first answer is found greedily, and may wander or turn round for no reason. */
    private static Node refined(RouteRequest request, Moves moves, Target target, int coarsest, Node first) {
        if (first.cost <= GOOD_ENOUGH * target.estimate(moves.start())) {
            return first;
        }
        TimedPath way = first.path();
        boolean turnsRound = request.traffic().isEmpty()
                && Math.min(way.driven(1), way.driven(-1)) > 2 * request.spec().radius();
        return new PoseSearch(request, moves, target.along(way), coarsest, first.cost)
                .run(turnsRound ? STRAIGHTENING_BUDGET : REFINING_BUDGET)
                .orElse(first);
    }

    /** The way out of a margin is driven as it was found: the smoother would cheat by a slip of a millimetre or two. */
    private static Route route(RouteRequest request, double margin, boolean endYawFree, Node end) {
        Node out = end.wayOut();
        Smoother smoother = new Smoother(request, margin, endYawFree);
        if (out.parent == null) {
            return smoother.smooth(end.path());
        }
        Route escape = smoother.unsmoothed(out.path());
        return escape.then(new Smoother(request.from(escape.end()), margin, endYawFree).smooth(end.pathFrom(out)));
    }
}
