package io.clearway.benchmark;

import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.Span;
import io.clearway.adapter.sim.StepMeter;
import io.clearway.app.config.ScenarioFile;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.motion.Goal;
import io.clearway.core.scan.LidarSettings;
import io.clearway.navigate.sense.Survey;
import io.clearway.robot.Robot;
import io.clearway.robot.mission.Event;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** What a lidar costs: a scan, a control step among its points, and memory over {@code [MINUTES]} of driving. */
public final class Seeing {
    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final Scenario ROOM = ScenarioFile.read(Path.of("examples/people.yaml"));
    private static final int ROUNDS = 7;
    /** Seconds in which a walker crosses the room. */
    private static final double CROSSING = 6;

    private Seeing() {}

    public static void main(String[] arguments) {
        scans();
        steps();
        memory(arguments.length > 0 ? Integer.parseInt(arguments[0]) : 60);
    }

    /** The example's furniture, and someone who walks up and down. */
    private static HiddenWorld withWalker(double seconds) {
        List<HiddenWorld.Waypoint> path = IntStream.rangeClosed(0, (int) (seconds / CROSSING) + 1)
                .mapToObj(leg -> new HiddenWorld.Waypoint(leg * CROSSING, new Point(5.4, leg % 2 == 0 ? 0.8 : 5.6)))
                .toList();
        return new HiddenWorld(
                ROOM.hidden().fixed(),
                List.of(new HiddenWorld.Visitor(List.of(Shapes.circle(0, 0, 0.22)), new Span(0, seconds), path)));
    }

    /** From ranges to the near obstacles and the free ground that the orders hold. The first minutes are a warm-up. */
    private static void scans() {
        DoubleFunction<Pose> circling =
                time -> new Pose(3 + 0.8 * Math.sin(0.75 * time), 3.2 - 0.8 * Math.cos(0.75 * time), 0.75 * time);
        Survey survey = new Survey(SimulatedLidar.Model.flawless(Survey.LD19), ROOM.world(), withWalker(400), circling);
        List<long[]> costs = new ArrayList<>();
        survey.until(400, scan -> {
            double now = scan.time(scan.size() - 1);
            Pose at = circling.apply(now);
            long bytes = THREADS.getCurrentThreadAllocatedBytes();
            long nanos = THREADS.getCurrentThreadCpuTime();
            survey.see(scan);
            double reach = survey.perception.reachAt(0.6);
            survey.perception.near(ROOM.world(), at.x(), at.y(), reach);
            survey.perception.groundNear(at.x(), at.y(), reach, now);
            costs.add(new long[] {
                THREADS.getCurrentThreadCpuTime() - nanos, THREADS.getCurrentThreadAllocatedBytes() - bytes
            });
        });
        List<long[]> warm = costs.subList(costs.size() - 1000, costs.size());
        long[] nanos = warm.stream().mapToLong(cost -> cost[0]).sorted().toArray();
        System.out.println(Text.format(
                "A scan of 450 beams: median %d us, 99th percentile %d us of processor time; %.0f bytes allocated",
                nanos[500] / 1000,
                nanos[990] / 1000,
                warm.stream().mapToLong(cost -> cost[1]).average().orElseThrow()));
    }

    /** The same robot in the same maze, once on its map and once with 1,000 points a scan in place of the map. */
    private static void steps() {
        Scenario maze = ScenarioFile.example("maze");
        LidarSettings lidar = new LidarSettings(Pose.ORIGIN, LidarSettings.FULL_TURN, 1000, 0.01, 12, 10, 0.002);
        Scenario unseen =
                seeing(maze, lidar, new HiddenWorld(new World(maze.world().obstacles(), null), List.of()), 60);
        double[][] medians = new double[2][ROUNDS];
        for (int round = -ROUNDS; round < ROUNDS; round++) {
            for (int kind = 0; kind < 2; kind++) {
                try (Simulation simulation = new Simulation(kind == 0 ? maze : unseen, 1, (time, event) -> {})) {
                    if (simulation.run(progress -> {}).arrivals() == 0) {
                        throw new IllegalStateException("the robot did not get through the maze");
                    }
                    StepMeter meter = simulation.meter();
                    medians[kind][Math.max(0, round)] = meter.percentileMicros(50);
                }
            }
        }
        Arrays.stream(medians).forEach(Arrays::sort);
        System.out.println(Text.format(
                "A control step in the maze: median %.1f us on the map, %.1f us among 1,000 points (x%.2f)",
                medians[0][ROUNDS / 2], medians[1][ROUNDS / 2], medians[1][ROUNDS / 2] / medians[0][ROUNDS / 2]));
    }

    private static Scenario seeing(Scenario scenario, LidarSettings lidar, HiddenWorld hidden, double seconds) {
        Scenario.Entry robot = scenario.robots().get(0);
        return new Scenario(
                scenario.name(),
                seconds,
                new World(List.of(), scenario.world().bounds()),
                List.of(),
                List.of(new Scenario.Entry(
                        robot.spec(), robot.start(), robot.goal(), Optional.of(SimulatedLidar.Model.flawless(lidar)))),
                Optional.empty(),
                scenario.network(),
                hidden,
                scenario.zones());
    }

    /** The whole robot, to and fro through the example's room. */
    private static void memory(int minutes) {
        Scenario.Entry entry = ROOM.robots().get(0);
        List<Goal> ends = List.of(entry.goal(), Goal.at(entry.start()[0], entry.start()[1]));
        int[] arrivals = {0};
        List<String> heaps = new ArrayList<>();
        try (Simulation simulation = new Simulation(
                seeing(ROOM, Survey.LD19, withWalker(60.0 * minutes), 60.0 * minutes),
                1,
                (time, event) -> arrivals[0] += event.type() == Event.Type.ARRIVED ? 1 : 0)) {
            Robot robot = simulation.robot(0);
            for (int second = 1; second <= 60 * minutes; second++) {
                IntStream.range(0, 100).forEach(step -> simulation.advance());
                if (robot.supervisor().status().outcome().isPresent()) {
                    robot.goTo("next", ends.get(arrivals[0] % 2));
                }
                if (second % (10 * minutes) == 0) {
                    System.gc();
                    heaps.add(Text.format(
                            "%.2f",
                            ManagementFactory.getMemoryMXBean()
                                            .getHeapMemoryUsage()
                                            .getUsed()
                                    / 1e6));
                }
            }
        }
        System.out.println(Text.format(
                "%d minutes and %d crossings: the live heap at each sixth is %s MB",
                minutes, arrivals[0], String.join(", ", heaps)));
    }
}
