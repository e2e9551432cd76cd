package io.clearway.robot.mission;

import io.clearway.core.geometry.World;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.fleet.PeerMessage;
import io.clearway.robot.io.Reason;
import io.clearway.robot.loop.Orders;
import io.clearway.robot.loop.Snapshot;
import java.util.Optional;

/** What a lidar adds to each step of the supervisor, in the order of the calls. The defaults add nothing. */
public interface Eyes {
    Eyes NONE = new Eyes() {};

    /** Notes where a peer says that it is, so that it is not taken for an obstacle. */
    default void hear(PeerMessage message, double now) {}

    /** Takes in what there is to see. While it gives a reason, the robot brakes and keeps its goal. */
    default Optional<Reason> look(double now, Snapshot snapshot, World known) {
        return Optional.empty();
    }

    /** Whether what has been seen since a route was found calls for another search. */
    default boolean wantsAnother(Route route) {
        return false;
    }

    /** The world for a search that begins now, with all that is remembered in it. */
    default World forSearch(World known) {
        return known;
    }

    /** The state for that search to leave from, given the present one. */
    default double[] startOfSearch(double[] present) {
        return present;
    }

    /** The robot for that search, which may be forbidden to reverse. */
    default RobotSpec forSearch(RobotSpec spec) {
        return spec;
    }

    /**
     * The route to drive now, which may be a way round someone.
     *
     * @param free whether the robot is on its way to a goal, and so may leave its route
     */
    default Optional<Route> steer(Optional<Route> route, boolean free) {
        return route;
    }

    default Orders guard(Orders orders) {
        return orders;
    }

    /** The world with all that is sensed within a distance of the axle, and with moving things where they now are. */
    default World around(World known, double distance) {
        return known;
    }

    /** Why the robot is not simply following its route. */
    default Optional<Reason> detour() {
        return Optional.empty();
    }
}
