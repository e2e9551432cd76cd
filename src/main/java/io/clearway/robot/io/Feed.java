package io.clearway.robot.io;

import java.util.Optional;

/** The port to a source whose news the supervisor takes in at each step, on its own thread. */
public interface Feed {
    /** Takes in one step's share. While it gives a reason, the robot brakes and keeps its goal. */
    Optional<Reason> catchUp(double now);
}
