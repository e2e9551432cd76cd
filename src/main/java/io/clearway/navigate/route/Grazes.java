package io.clearway.navigate.route;

import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;

/**
 * The closest pass on each segment of a path, as the controller will interpolate it. A band sees little but its nodes,
 * and likes to dash past a corner between two of them. The barrier then balks, and the robot stalls.
 */
final class Grazes {
    /** The share of the clearance that the body travels between two looks, so that no dip slips through. */
    private static final double LOOK_SHARE = 0.6;
    /** In body radii: the least travel between two looks. */
    private static final double LEAST_LOOK = 0.04;
    /** The share of the spare room at two nodes below which the pass between them is a graze. */
    private static final double GRAZE = 0.6;
    /** Seconds: no pass is driven faster than its spare room in this time. It is about one control period. */
    private static final double GLANCE = 0.05;
    /** The share of the cruise speed that is always allowed. */
    private static final double SLOWEST = 0.4;

    private final RouteRequest request;
    private final TimedPath path;
    private final double[] least;
    private boolean any;

    /** @param aim the clearance below which the QP pushes against a route */
    Grazes(RouteRequest request, TimedPath path, double aim) {
        this.request = request;
        this.path = path;
        RobotSpec spec = request.spec();
        Route route = path.toRoute(request.start(), spec.radius());
        Proximity proximity = new Proximity(spec.body());
        double range = aim + request.elbowRoom();
        double[] probe = new double[State.SIZE];
        least = new double[path.spans.length];
        double after = proximity.clearance(request.world(), path.poses[0], range);
        double start = after;
        for (int segment = 0; segment < least.length; segment++) {
            Cancellation.check();
            double before = after;
            after = proximity.clearance(request.world(), path.poses[segment + 1], range);
            double atNodes = Math.min(before, after);
            least[segment] = atNodes;
            double travel = State.travel(path.poses[segment], path.poses[segment + 1], spec.radius());
            for (double along = stride(before); along < travel && atNodes < range; ) {
                route.sample(route.time(segment) + path.spans[segment] * along / travel, probe);
                double clearance = proximity.clearance(request.world(), probe, range);
                least[segment] = Math.min(least[segment], clearance);
                along += stride(clearance);
            }
            any |= least[segment]
                    < Math.max(Math.min(aim, start), request.safeMargin() + GRAZE * (atNodes - request.safeMargin()));
        }
    }

    /** Whether a band with more nodes would keep further off. */
    boolean any() {
        return any;
    }

    /** The same path, slower wherever it passes very close. */
    TimedPath slowed() {
        RobotSpec spec = request.spec();
        TimedPath slowed = path.copy();
        for (int segment = 0; segment < least.length && spec.tuning().comfort() > 0; segment++) {
            double speed = Math.max(SLOWEST * spec.cruise().speed(), (least[segment] - request.safeMargin()) / GLANCE);
            double run = State.distance(path.poses[segment], path.poses[segment + 1]);
            slowed.spans[segment] = least[segment] < request.safeMargin() + request.elbowRoom()
                    ? Math.max(path.spans[segment], run / speed)
                    : path.spans[segment];
        }
        return slowed;
    }

    private double stride(double clearance) {
        return Math.max(LOOK_SHARE * clearance, LEAST_LOOK * request.spec().radius());
    }
}
