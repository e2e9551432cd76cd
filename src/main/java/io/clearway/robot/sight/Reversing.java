package io.clearway.robot.sight;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import java.util.Optional;

/** Forbids routes to reverse once one has led backward onto unseen ground, until the robot has driven off. */
final class Reversing {
    /** In body radii: how far the robot must get from that place. It has then seen what was behind it. */
    private static final double CLEAR_OF = 2;
    /** Seconds without a route after which forward alone has failed. */
    private static final double FAILED_AFTER = 0.5;
    /** Metres a second backward that a forward route can still begin with. */
    private static final double CREEP = 0.02;

    private final double radius;
    private Optional<Pose> forbiddenAt = Optional.empty();
    private boolean searchedForward;

    Reversing(double radius) {
        this.radius = radius;
    }

    /** Returns whether a new search would differ from the last. */
    boolean forbid(double[] state) {
        forbiddenAt = Optional.of(State.pose(state));
        return !searchedForward && state[State.SPEED] > -CREEP;
    }

    RobotSpec forSearch(RobotSpec spec, double[] state, double secondsWithoutRoute) {
        forbiddenAt = forbiddenAt.filter(place -> place.distanceTo(State.pose(state)) < CLEAR_OF * radius
                && !(searchedForward && secondsWithoutRoute > FAILED_AFTER));
        searchedForward = forbiddenAt.isPresent() && state[State.SPEED] > -CREEP;
        Limits limits = spec.limits();
        return searchedForward
                ? spec.with(new Limits(limits.speed(), 0, limits.accel(), limits.turnRate(), limits.turnAccel()))
                : spec;
    }
}
