package io.clearway.navigate.route;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.Z;

import io.clearway.core.input.Text;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Tolerance;
import io.clearway.core.motion.Via;
import java.util.List;
import java.util.Optional;

/**
 * Finds one route through several points. The way to each is searched as if to stop there, and cut where it comes near
 * enough; the next search starts from that moving state.
 */
final class Tour {
    /** The share of a point's radius at which a route is cut. The rest is for errors in following it. */
    static final double CUT_SHARE = 0.5;
    /** Seconds between the states at which a cut is tried. */
    private static final double CUT_STEP = 0.01;
    /** The cosine of the sharpest bend that is taken at full speed. */
    private static final double GENTLE = 0.85;
    /** Expansions for the way past a point. It only saves a little braking, so it is worth few. */
    private static final int OVERSHOOT_BUDGET = 200;
    /** In the robot's own tolerances: the loosest end of a search, as the slip that a route may have grows with it. */
    private static final double LOOSEST = 2;

    private final RouteRequest request;
    private final int budget;
    /** The way so far, which ends in motion. */
    private Route driven;

    private Tour(RouteRequest request, int budget) {
        this.request = request;
        this.budget = budget;
        driven = new Route(
                new double[] {0},
                new double[][] {request.start()},
                request.spec().radius());
    }

    static RouteResult plan(RouteRequest request, RouteRequest.Through through, int budget) {
        return new Tour(request, budget).through(through);
    }

    private RouteResult through(RouteRequest.Through through) {
        List<Via> points = through.via();
        Optional<RouteResult> partWay = Optional.empty();
        for (int i = 0; i < points.size(); i++) {
            Via via = points.get(i);
            if (via.point().distanceFrom(driven.end()) <= CUT_SHARE * via.radius()) {
                continue;
            }
            Goal next = i + 1 < points.size() ? points.get(i + 1).point() : through.goal();
            RouteResult result = overshooting(via, next).orElseGet(() -> search(specFor(via), via.point(), budget));
            if (!(result instanceof RouteResult.Found found)) {
                return partWay.orElseGet(() -> new RouteResult.NoWay(Text.format(
                        "on the way to (%.2f, %.2f): %s",
                        via.point().x(), via.point().y(), ((RouteResult.NoWay) result).reason())));
            }
            if (through.partWayWillDo()) {
                partWay = Optional.of(new RouteResult.Found(driven.then(found.route())));
            }
            driven = driven.then(cut(found.route(), via).orElse(found.route()));
        }
        RouteResult last = search(request.spec(), through.goal(), budget);
        return last instanceof RouteResult.Found found
                ? new RouteResult.Found(driven.then(found.route()))
                : partWay.orElse(last);
    }

    /** Where the way goes on nearly straight, aims a braking distance past the point, so as not to slow down for it. */
    private Optional<RouteResult> overshooting(Via via, Goal next) {
        double[] from = driven.end();
        Goal point = via.point();
        double[] in = {point.x() - from[X], point.y() - from[Y], point.z() - from[Z]};
        double[] out = {next.x() - point.x(), next.y() - point.y(), next.z() - point.z()};
        double before = point.distanceFrom(from);
        double after = next.distanceTo(point);
        if (in[0] * out[0] + in[1] * out[1] + in[2] * out[2] <= GENTLE * before * after) {
            return Optional.empty();
        }
        Limits cruise = request.spec().cruise();
        double lead = Math.min(after, cruise.speed() * cruise.speed() / (2 * cruise.accel())) / before;
        Goal past = new Goal(point.x() + lead * in[0], point.y() + lead * in[1], point.z() + lead * in[2], Double.NaN);
        return Optional.of(search(specFor(via), past, Math.min(budget, OVERSHOOT_BUDGET)))
                .filter(result -> result instanceof RouteResult.Found found
                        && cut(found.route(), via).isPresent());
    }

    private RobotSpec specFor(Via via) {
        RobotSpec spec = request.spec();
        Tolerance own = spec.tolerance();
        Tolerance near = new Tolerance(Math.min(CUT_SHARE * via.radius(), LOOSEST * own.position()), own.yaw());
        return new RobotSpec(spec.id(), spec.body(), spec.limits(), spec.tuning(), near, spec.reserve());
    }

    private RouteResult search(RobotSpec spec, Goal goal, int expansions) {
        return RoutePlanner.plan(
                new RouteRequest(
                        spec,
                        request.world(),
                        driven.end().clone(),
                        new RouteRequest.Reach(goal),
                        request.uncertainty(),
                        request.traffic().after(driven.duration())),
                expansions);
    }

    private static Optional<Route> cut(Route route, Via via) {
        double[] state = new double[State.SIZE];
        for (int step = 1; step * CUT_STEP < route.duration(); step++) {
            route.sample(step * CUT_STEP, state);
            if (via.point().distanceFrom(state) <= CUT_SHARE * via.radius()) {
                return Optional.of(route.until(step * CUT_STEP));
            }
        }
        return Optional.empty();
    }
}
