package io.clearway.robot.sight;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;

import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.SeenGround;
import io.clearway.navigate.sense.Perception;
import io.clearway.robot.loop.Snapshot;

/** How the robot stands in one step of the supervisor, and what it has seen about it. */
record Bearings(double now, Snapshot snapshot, World known, Perception perception) {
    /** The known world, with the still things that were seen within a distance. */
    World world(double distance) {
        return perception.near(known, snapshot.state[X], snapshot.state[Y], distance);
    }

    /** The distance within which the robot could have to stop. */
    double reach() {
        return perception.reachAt(snapshot.state[State.SPEED]);
    }

    SeenGround ground() {
        return perception.groundNear(snapshot.state[X], snapshot.state[Y], reach(), now);
    }

    @SuppressWarnings("ReferenceEquality") // A route is new when it is another object.
    boolean follows(Route route) {
        return snapshot.route == route;
    }

    /** Where the controller is on a route, or will join it. */
    double clockOn(Route route) {
        return follows(route) && snapshot.routeClock > 0
                ? snapshot.routeClock
                : route.joinTime(snapshot.state, new double[State.SIZE]);
    }
}
