package io.clearway.adapter.sim;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.SetupBuilder;
import java.util.List;
import java.util.Optional;

/** A world, robots with goals, and what goes wrong for them. */
public record Scenario(
        String name,
        double timeLimit,
        World world,
        List<Appearing> appearing,
        List<Entry> robots,
        Optional<Disturbance> disturbance,
        NetworkFaults network) {
    /** The id under which each robot gets its goal. */
    public static final String GOAL_ID = "scenario";

    /** An obstacle that exists, and is known, only from a time on and until another, which may be infinite. */
    public record Appearing(double time, double until, List<Convex> pieces) {
        public boolean existsAt(double now) {
            return now >= time && now < until;
        }

        public boolean vanishes() {
            return Double.isFinite(until);
        }
    }

    public record Entry(
            RobotSpec spec,
            @SuppressWarnings("ArrayRecordComponent") double[] start,
            Goal goal) {}

    public static Scenario of(String name, double timeLimit, World world, List<Entry> robots) {
        return new Scenario(name, timeLimit, world, List.of(), robots, Optional.empty(), NetworkFaults.NONE);
    }

    /** What a robot's software is told: what a calibration would find, but not the wheel mismatch. */
    public RobotSetup setup(int index) {
        Entry entry = robots.get(index);
        Disturbance known = disturbance.orElse(Disturbance.NONE);
        return new SetupBuilder(entry.spec, world, known.driveOf(entry.spec))
                .start(State.pose(entry.start))
                .poses(known.poses())
                .exactWheels(disturbance.isEmpty())
                .priority(index)
                .build();
    }
}
