package io.clearway.benchmark;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Via;
import io.clearway.robot.io.Code;
import io.clearway.robot.mission.Command;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.MissionCode;
import io.clearway.robot.mission.Status;
import io.clearway.robot.mission.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Eight robots on random missions in a warehouse, for hours of simulated time. It exits with 1 on a contact, a deadlock
 * or a heap that grows.
 */
public final class Shift {
    private static final int ROBOTS = 8;
    /** Simulated seconds between two lines of output. */
    private static final double LINE_PERIOD = 600;
    /** Seconds without a step done after which a robot counts as deadlocked. */
    private static final double DEADLOCK = 300;

    /** Megabytes by which the live heap may outgrow its first reading, as the routes and messages in it come and go. */
    private static final double HEAP_SLACK = 3;

    private static final double[] AISLES = {1.6, 3.4, 5.2};
    private static final double[] BAYS = {3.5, 4.5, 5.5, 8, 9, 10};

    private final SplittableRandom random;
    private final double[] steppedAt = new double[ROBOTS];
    private final Map<String, Integer> failures = new TreeMap<>();
    private final List<Double> heaps = new ArrayList<>();
    private int given;
    private int arrived;
    private double longestWait;

    private Shift(long seed) {
        random = new SplittableRandom(seed);
    }

    public static void main(String[] arguments) {
        double hours = arguments.length > 0 ? Double.parseDouble(arguments[0]) : 8;
        long seed = arguments.length > 1 ? Long.parseLong(arguments[1]) : 1;
        System.exit(new Shift(seed).work(3600 * hours, seed) ? 0 : 1);
    }

    private static Scenario warehouse() {
        List<Convex> racks = IntStream.range(0, 8)
                .mapToObj(i -> Fixtures.box(i < 4 ? 4.5 : 9, 0.7 + 1.8 * (i % 4), 3, 0.8, 0))
                .toList();
        Body body = new Body(List.of(Fixtures.box(0, 0, 0.5, 0.4, 0)));
        return Scenario.of(
                "shift",
                Double.POSITIVE_INFINITY,
                new World(racks, new Box().include(0, 0, 0).include(13.5, 7, 0)),
                IntStream.range(0, ROBOTS)
                        .mapToObj(i -> new Scenario.Entry(
                                RobotSpec.withDefaults(Integer.toString(i), body, Fixtures.ROVER_LIMITS),
                                State.atRest(0.6, dock(i), 0),
                                Goal.at(0.6, dock(i))))
                        .toList());
    }

    private static double dock(int robot) {
        return 0.7 + 0.8 * robot;
    }

    /** One to three picks, each passed or stopped at, and then the robot's own dock at either end. */
    private Command.Run mission(int robot) {
        List<Step> steps = new ArrayList<>();
        for (int picks = 1 + random.nextInt(3); picks > 0; picks--) {
            double x = BAYS[random.nextInt(BAYS.length)];
            double y = AISLES[random.nextInt(AISLES.length)];
            steps.add(
                    random.nextBoolean() ? Step.pass(Via.at(x, y, 0)) : Step.stop(Goal.at(x, y), random.nextDouble(5)));
        }
        steps.add(Step.stop(Goal.at(random.nextBoolean() ? 0.6 : 12.9, dock(robot)), random.nextDouble(20)));
        return new Command.Run("mission-" + ++given, steps, 1, false);
    }

    private void hear(double time, Event event) {
        Code code = event.why().code();
        if (code == MissionCode.POINT_PASSED || code == MissionCode.STOP_REACHED) {
            steppedAt[Integer.parseInt(event.robot())] = time;
        } else if (event.type() == Event.Type.ARRIVED && !event.id().equals(Scenario.GOAL_ID)) {
            arrived++;
        } else if (event.isTrouble()) {
            failures.merge(code.word(), 1, Integer::sum);
            System.out.println(Text.format("%7.0f s  %s", time, event.line()));
        }
    }

    private boolean work(double seconds, long seed) {
        double least = Double.POSITIVE_INFINITY;
        try (Simulation simulation = new Simulation(warehouse(), seed, this::hear)) {
            for (int second = 1; second <= seconds && least >= 0 && longestWait < DEADLOCK; second++) {
                while (simulation.clock().now() < second) {
                    simulation.step();
                }
                for (int i = 0; i < ROBOTS; i++) {
                    Track track = simulation.recording().tracks().get(i);
                    least = Math.min(least, track.minClearance());
                    track.forget();
                    longestWait = Math.max(longestWait, second - steppedAt[i]);
                    if (simulation.robot(i).supervisor().status().progress().isEmpty()) {
                        simulation.robot(i).send(mission(i));
                    }
                }
                if (second % LINE_PERIOD == 0) {
                    print(second, least);
                }
            }
            print(simulation.clock().now(), least);
            if (least < 0 || longestWait >= DEADLOCK) {
                printRobots(simulation);
                return false;
            }
        }
        return Collections.max(heaps) <= heaps.get(0) + HEAP_SLACK;
    }

    private static void printRobots(Simulation simulation) {
        for (int i = 0; i < ROBOTS; i++) {
            Status status = simulation.robot(i).supervisor().status();
            double[] state = simulation.recording().tracks().get(i).state(0);
            System.out.println(Text.format(
                    "%d at (%.2f, %.2f), bound for %s: %s",
                    i,
                    state[State.X],
                    state[State.Y],
                    status.task()
                            .map(task -> Text.format(
                                    "(%.2f, %.2f)", task.goal().x(), task.goal().y()))
                            .orElse("nowhere"),
                    status.reason()));
        }
    }

    private void print(double time, double least) {
        System.gc();
        Runtime runtime = Runtime.getRuntime();
        double heap = (runtime.totalMemory() - runtime.freeMemory()) / 1e6;
        heaps.add(heap);
        System.out.println(Text.format(
                "%5.2f h: %d missions done, failed %s; least clearance %.1f mm; longest time between steps %.0f s;"
                        + " heap %.1f MB; processor time %d s",
                time / 3600,
                arrived,
                failures,
                1e3 * least,
                longestWait,
                heap,
                ProcessHandle.current().info().totalCpuDuration().orElseThrow().toSeconds()));
    }
}
