package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Pose;
import java.util.List;
import java.util.Optional;

/**
 * What a robot means to do, for others to plan around. Safety never depends on it.
 *
 * @param margin the room that its claims need around its body
 * @param prediction the controller's predicted trajectory; it has no poses while the robot does not know where it is
 * @param schedule the rest of its route, or the start of a long one; with one pose if it has none
 * @param home the pose at its goal, if it has a goal; only such a robot steps aside
 * @param wish a way that it needs cleared
 * @param urgency raised above that of another's wish when it cannot make way for that wish
 * @param plan absent if the sender never abridges
 */
public record Intent(
        Stance stance,
        double margin,
        Timeline prediction,
        Timeline schedule,
        Optional<Pose> home,
        List<Pose> wish,
        int urgency,
        Optional<Plan> plan) {
    /** The urgency of a robot at its goal, which makes way for everyone. */
    public static final int OBLIGING = -1;

    /** The most steps in a schedule. One of this length may be only the start of a route. */
    public static final int SCHEDULE_STEPS = 100;

    public static final Intent UNKNOWN = new Intent(
            Stance.STANDING,
            0,
            new Timeline(1, List.of()),
            new Timeline(1, List.of()),
            Optional.empty(),
            List.of(),
            0,
            Optional.empty());

    /**
     * Ties the messages together that tell of one route or one wish.
     *
     * @param clock the route time at which the schedule starts
     * @param abridged whether the schedule is cut to one pose and the wish left out, as they have been told before
     */
    public record Plan(long id, double clock, boolean abridged) {}

    public enum Stance {
        /** It follows its schedule, and rests at the end. */
        MOVING,
        /** It has a new goal and will be off in a moment. */
        DECIDING,
        STANDING,
        /** It rests at its goal. */
        PARKED
    }

    boolean located() {
        return !schedule.poses().isEmpty();
    }
}
