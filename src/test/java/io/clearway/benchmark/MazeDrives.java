package io.clearway.benchmark;

import io.clearway.adapter.sim.Scenario;
import io.clearway.app.config.ScenarioFile;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.control.Controller;
import io.clearway.navigate.control.Surroundings;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;

/** Drives between random poses in the paper's maze, and counts the drives that stall and need a new route. */
public final class MazeDrives {
    /** Seconds, as in a simulated robot. */
    private static final double PERIOD = 0.05;
    /** Metres: starts and goals lie outside the margin, but may be tight. */
    private static final double LEAST_CLEARANCE = 0.005;

    private MazeDrives() {}

    public static void main(String[] arguments) {
        int drives = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 300;
        for (String name : List.of("maze", "maze-triangle", "maze-l-shape")) {
            Scenario maze = ScenarioFile.example(name);
            RobotSpec spec = maze.robots().get(0).spec();
            Random random = new Random(1);
            int routes = 0;
            int stalls = 0;
            double seconds = 0;
            long nanos = 0;
            for (int drive = 0; drive < drives; drive++) {
                double[] start = freePose(random, maze.world(), spec);
                Pose end = State.pose(freePose(random, maze.world(), spec));
                Goal goal = Goal.at(end.x(), end.y());
                long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                RouteResult result = RoutePlanner.plan(RouteRequest.alone(spec, maze.world(), start, goal));
                nanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began;
                if (result instanceof RouteResult.Found found) {
                    routes++;
                    seconds += found.route().duration();

                    stalls += stalls(spec, maze.world(), found.route()) ? 1 : 0;
                }
            }
            System.out.println(Text.format(
                    "%-14s %d of %d have a route, of %.1f s on average; %d stall; a search takes %.0f ms on average",
                    name, routes, drives, seconds / routes, stalls, nanos / 1e6 / drives));
        }
    }

    private static double[] freePose(Random random, World world, RobotSpec spec) {
        Box box = world.extent();
        while (true) {
            double[] pose = State.atRest(
                    random.nextDouble(box.minX, box.maxX),
                    random.nextDouble(box.minY, box.maxY),
                    random.nextDouble(-Math.PI, Math.PI));
            if (new Proximity(spec.body()).clearance(world, pose, LEAST_CLEARANCE) >= LEAST_CLEARANCE) {
                return pose;
            }
        }
    }

    private static boolean stalls(RobotSpec spec, World world, Route route) {
        double[] state = route.at(0);
        Surroundings surroundings = new Surroundings(world);
        try (Controller controller = new Controller(spec, PERIOD)) {
            controller.follow(route);
            while (!controller.finished() && !controller.stalled()) {
                controller.step(state, surroundings);
                State.copy(controller.next(), state);
            }

            return controller.stalled();
        }
    }
}
