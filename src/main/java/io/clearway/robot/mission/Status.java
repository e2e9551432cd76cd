package io.clearway.robot.mission;

import io.clearway.core.motion.Route;
import io.clearway.robot.io.Reason;
import java.util.Optional;

/**
 * How a robot stands, for any thread to read.
 *
 * @param why what it waits for, or what went wrong
 * @param task its goal, which in a mission is the next stop
 * @param outcome how its last goal ended, if it has ended and nothing more is asked of the robot
 */
public record Status(
        Mode mode,
        Optional<Reason> why,
        boolean resting,
        Optional<Command.GoTo> task,
        Optional<Event> outcome,
        Optional<Route> route,
        Optional<Progress> progress) {
    static final Status STARTING = new Status(
            Mode.IDLE,
            Optional.of(Cause.STARTING.because("starting")),
            true,
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty());

    /** A robot of which only its motion and its route are known. */
    public static Status plain(boolean resting, Optional<Route> route) {
        return new Status(
                resting ? Mode.IDLE : Mode.DRIVING,
                Optional.empty(),
                resting,
                Optional.empty(),
                Optional.empty(),
                route,
                Optional.empty());
    }

    /** The sentence of {@link #why}, which is empty if there is none. */
    public String reason() {
        return why.map(Reason::sentence).orElse("");
    }
}
