package io.clearway.robot.mission;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Route;
import io.clearway.navigate.fleet.Decision;
import io.clearway.navigate.fleet.Strategy;
import io.clearway.navigate.route.EndPose;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.DoubleFunction;

/**
 * What a route search found.
 *
 * @param blocker if there is no way now but the map alone leaves one, the obstacle on it, which may yet clear
 * @param reserve the metres of the robot's reserve that the route has room for
 */
record Finding(Decision decision, Optional<Convex> blocker, double reserve) {
    /** The shares of its reserve that a robot tries to keep, in turn. */
    private static final List<Double> SHARES = List.of(1.0, 0.5, 0.0);
    /** A route leaves room for this multiple of the reserve that is then kept, since no route is followed exactly. */
    private static final double SLACK = 1.4;
    /** Expansions without progress in which to find a roomy way. To prove that there is none would take ten times as long. */
    private static final int QUICK_BUDGET = 7000;
    /** The same for a goal that has room only at some headings. If the robot cannot simply drive in, it would have to park sideways. */
    private static final int PARKING_BUDGET = 200;

    /**
     * Searches, on the worker's thread, for a way with as much of the reserve as any has room for.
     *
     * @param concessions how many of the larger shares are not to be tried
     * @param strategies gives the strategy that keeps so many metres more
     */
    static Finding of(double fullReserve, int concessions, DoubleFunction<Strategy> strategies) {
        for (int tried = concessions; ; tried++) {
            double reserve = fullReserve * SHARES.get(Math.min(tried, SHARES.size() - 1));
            Strategy strategy = strategies.apply(SLACK * reserve);
            if (reserve > 0
                    && RoutePlanner.plan(strategy.request(), budgetFor(strategy)) instanceof RouteResult.NoWay) {
                continue;
            }
            Decision decision = strategy.decide();
            if (!(decision instanceof Decision.GiveUp)) {
                return new Finding(decision, Optional.empty(), reserve);
            }
            if (reserve == 0) {
                return new Finding(decision, blockerOf(strategy.request()), 0);
            }
        }
    }

    /** Searches, on the worker's thread, for a route that will be needed soon, with so many metres of reserve. */
    static Optional<Finding> prepared(double reserve, DoubleFunction<Strategy> strategies) {
        return strategies.apply(SLACK * reserve).prepare().map(drive -> new Finding(drive, Optional.empty(), reserve));
    }

    private static int budgetFor(Strategy strategy) {
        return EndPose.limitsHeading(strategy.request(), strategy.goal()) ? PARKING_BUDGET : QUICK_BUDGET;
    }

    static <T> T from(Future<T> done) {
        try {
            return done.get();
        } catch (ExecutionException | InterruptedException e) {
            throw new IllegalStateException("the route search broke: " + e.getCause(), e);
        }
    }

    private static Optional<Convex> blockerOf(RouteRequest asked) {
        int layers = asked.world().layers().size();
        if (layers == 1) {
            return Optional.empty();
        }
        RouteRequest onMap = new RouteRequest(
                asked.spec(),
                new World(asked.world().layers().subList(0, 1)),
                asked.start(),
                asked.destination(),
                asked.uncertainty(),
                asked.traffic());
        return RoutePlanner.plan(onMap) instanceof RouteResult.Found found
                ? firstOn(found.route(), new World(asked.world().layers().subList(1, layers)), asked)
                : Optional.empty();
    }

    /** The first obstacle that the route hits, or else the one that it passes closest. */
    private static Optional<Convex> firstOn(Route route, World world, RouteRequest asked) {
        PlacedBody body = new PlacedBody(asked.spec().body());
        Contact contact = new Contact();
        Optional<Convex> nearest = Optional.empty();
        double least = asked.spec().radius() + asked.spec().tuning().margin() + asked.uncertainty();
        for (int node = 0; node < route.size() && least > 0; node++) {
            for (Convex obstacle : world.near(body.place(route.state(node)).box(), least)) {
                for (Convex part : body.parts()) {
                    double distance = part.distanceTo(obstacle, Math.max(least, 0), contact, null);
                    if (distance < least) {
                        least = distance;
                        nearest = Optional.of(obstacle);
                    }
                }
            }
        }
        return nearest;
    }
}
