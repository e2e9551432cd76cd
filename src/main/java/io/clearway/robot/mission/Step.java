package io.clearway.robot.mission;

import io.clearway.core.input.Text;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Via;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One entry of a mission: a point to pass, or a stop.
 *
 * @param place its name, if it has one
 * @param radius metres within which it is passed, if it is no stop
 * @param stay seconds to wait there, which may be {@link #UNTIL_TOLD}; empty for a point to pass
 */
public record Step(Goal goal, Optional<String> place, double radius, OptionalDouble stay) {
    public static final double UNTIL_TOLD = Double.POSITIVE_INFINITY;

    public static Step pass(Via via) {
        return new Step(via.point(), Optional.empty(), via.radius(), OptionalDouble.empty());
    }

    public static Step stop(Goal goal, double seconds) {
        return new Step(goal, Optional.empty(), Via.USUAL_RADIUS, OptionalDouble.of(seconds));
    }

    Via via() {
        return new Via(goal, radius);
    }

    String label() {
        return place.map(Text::quote).orElseGet(() -> Text.format("(%.2f, %.2f)", goal.x(), goal.y()));
    }
}
