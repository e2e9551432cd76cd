package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Pose;
import io.clearway.core.motion.Route;
import java.util.List;
import java.util.Optional;

/** What a robot with a goal should do next. */
public sealed interface Decision {
    /**
     * Follow a route.
     *
     * @param yieldsTo the robot that this route makes way for; without one it leads to the goal
     */
    record Drive(Route route, Optional<String> yieldsTo) implements Decision {}

    /**
     * Stand still and think again soon.
     *
     * @param wish the way that others should clear
     * @param cornered whether the robot should have made way and could not
     * @param hopeless whether only someone's new orders could help
     * @param then a route that can be driven without another search, once the peers leave it free
     */
    record Wait(String reason, List<Pose> wish, int urgency, boolean cornered, boolean hopeless, Optional<Drive> then)
            implements Decision {
        Wait(String reason, List<Pose> wish, int urgency, boolean cornered, boolean hopeless) {
            this(reason, wish, urgency, cornered, hopeless, Optional.empty());
        }
    }

    /** The world itself leaves no way. */
    record GiveUp(String reason) implements Decision {}
}
