package io.clearway.api;

import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Via;
import io.clearway.navigate.route.Course;
import io.clearway.navigate.route.RouteRequest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A navigator's points to pass: those given for the next goal, and those left on the way to the last. */
final class Waypoints {
    private final RobotSpec spec;
    private final List<Via> given = new ArrayList<>();
    private @Nullable Course course;
    private @Nullable Goal goal;

    Waypoints(RobotSpec spec) {
        this.spec = spec;
    }

    void add(Via via) {
        if (given.size() == Via.MAX_POINTS) {
            throw new IllegalStateException("a goal takes up to " + Via.MAX_POINTS + " points before it");
        }
        given.add(via);
    }

    void clear() {
        given.clear();
        course = null;
    }

    RouteRequest.Destination towards(Goal wanted) {
        if (course == null || !given.isEmpty() || !wanted.equals(goal)) {
            course = new Course(spec, given, wanted);
            goal = wanted;
            given.clear();
        }
        return course.whole();
    }

    /** Notes where the robot is. It allocates nothing. */
    boolean allPassed(double[] state, double uncertainty) {
        if (course == null) {
            return true;
        }
        course.advance(state, uncertainty);
        return course.left() == 0;
    }
}
