package io.clearway.adapter.sim;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Via;
import io.clearway.robot.mission.Command;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.SetupBuilder;
import io.clearway.robot.setup.Zones;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** A world, robots with goals, and what goes wrong for them. */
public record Scenario(
        String name,
        double timeLimit,
        World world,
        List<Appearing> appearing,
        List<Entry> robots,
        Optional<Disturbance> disturbance,
        NetworkFaults network,
        HiddenWorld hidden,
        Zones zones) {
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
            Goal goal,
            Optional<SimulatedLidar.Model> lidar,
            boolean locates,
            List<Via> via) {
        public Command.Run mission() {
            return Command.Run.through(GOAL_ID, via, goal);
        }

        public Entry(RobotSpec spec, double[] start, Goal goal, Optional<SimulatedLidar.Model> lidar) {
            this(spec, start, goal, lidar, false, List.of());
        }

        public Entry(RobotSpec spec, double[] start, Goal goal) {
            this(spec, start, goal, Optional.empty());
        }
    }

    /** A scenario in which nothing is hidden, and that has no zones. */
    public Scenario(
            String name,
            double timeLimit,
            World world,
            List<Appearing> appearing,
            List<Entry> robots,
            Optional<Disturbance> disturbance,
            NetworkFaults network) {
        this(name, timeLimit, world, appearing, robots, disturbance, network, HiddenWorld.NONE, Zones.NONE);
    }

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
                .locating(entry.locates)
                .zones(zones)
                .lidar(entry.lidar.map(SimulatedLidar.Model::settings))
                .build();
    }

    /** A robot's lidar, if it has one. A robot without one draws no seed. */
    public Optional<SimulatedLidar> lidar(int index, LongSupplier seeds) {
        return robots.get(index)
                .lidar
                .map(model -> new SimulatedLidar(model, world, appearing, hidden, seeds.getAsLong()));
    }

    /** The bodies of all robots but one, from each robot's state. */
    public List<Convex> bodiesAround(int index, IntFunction<double[]> states) {
        return IntStream.range(0, robots.size())
                .filter(other -> other != index)
                .boxed()
                .flatMap(other ->
                        new PlacedBody(robots.get(other).spec.body()).place(states.apply(other)).parts().stream())
                .toList();
    }
}
