package io.clearway.navigate.route;

import io.clearway.core.geometry.World;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Via;
import java.util.List;

/**
 * One question for {@link RoutePlanner}.
 *
 * @param start the state to leave from, which may be moving
 * @param uncertainty what the controller will add to its margin
 */
public record RouteRequest(
        RobotSpec spec,
        World world,
        @SuppressWarnings("ArrayRecordComponent") double[] start,
        Destination destination,
        double uncertainty,
        Traffic traffic) {
    /** In cushions: what the QP adds to the margin, and a fifth more so that it does not push against the route. */
    private static final double SEARCH_CUSHIONS = 1.2;
    /** In body radii: the clearance beyond the margin below which a way counts as tight. */
    private static final double ELBOW_ROOM = 0.4;
    /** In cushions beyond the margin: the least room at a goal. */
    private static final double GOAL_CUSHIONS = 0.2;
    /** The share of its certain room that a way out of the margin may use. The controller allows half. */
    private static final double ESCAPE_SHARE = 0.3;

    /** Where a route may end. */
    public sealed interface Destination {}

    public record Reach(Goal goal) implements Destination {}

    /**
     * A goal after points that are passed in order.
     *
     * @param partWayWillDo whether a route may end at one of the points if there is no way on from it just now
     */
    public record Through(List<Via> via, Goal goal, boolean partWayWillDo) implements Destination {}

    /** The nearest place to rest that keeps out of these regions. */
    public record Vacate(World regions) implements Destination {}

    public static RouteRequest alone(RobotSpec spec, World world, double[] start, Goal goal) {
        return new RouteRequest(spec, world, start, new Reach(goal), 0, Traffic.NONE);
    }

    RouteRequest from(double[] other) {
        return new RouteRequest(spec, world, other, destination, uncertainty, traffic);
    }

    /** The clearance below which the safety check refuses to go. */
    double safeMargin() {
        return spec.tuning().margin() + uncertainty;
    }

    /** The clearance that the QP keeps, and a little more. */
    double searchMargin() {
        return safeMargin() + SEARCH_CUSHIONS * spec.cushion();
    }

    double leastAtGoal() {
        return safeMargin() + GOAL_CUSHIONS * spec.cushion();
    }

    /** The search prefers a way with this much beyond the margin, if that costs little time. */
    double elbowRoom() {
        return ELBOW_ROOM * spec.radius();
    }

    /** The least clearance allowed while leaving a start inside the margin: less than the controller allows. */
    double escapeFloor(double clearance) {
        if (clearance >= safeMargin()) {
            return (clearance + safeMargin()) / 2;
        }
        return clearance > uncertainty
                ? clearance - ESCAPE_SHARE * (clearance - uncertainty)
                : Double.POSITIVE_INFINITY;
    }
}
