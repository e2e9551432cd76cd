package io.clearway.robot.io;

import io.clearway.core.geometry.Convex;
import java.util.Optional;

/** The port to a source whose news the supervisor takes in at each step, on its own thread. */
public interface Feed {
    /** Takes in one step's share. While it gives a reason, the robot brakes and keeps its goal. */
    Optional<Reason> catchUp(double now);

    /** What to call a piece of the world in a sentence, if it came from here. */
    default Optional<String> nameOf(Convex piece) {
        return Optional.empty();
    }
}
