package io.clearway.adapter.sim;

import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.scan.LidarSettings;
import io.clearway.robot.setup.Zones;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Drives a robot through a made-up course on the virtual clock, so that its code is loaded and compiled in time. */
public final class WarmUp {
    private WarmUp() {}

    /** Runs {@code steps} control steps, or as many as fit in {@code seconds}, and returns the timing of the longest course. */
    public static StepMeter run(RobotSpec spec, int steps, double seconds) {
        return run(spec, Optional.empty(), steps, seconds, () -> false);
    }

    /** The same, but with a lidar if there is one, and it ends as soon as it is {@code cancelled}. */
    public static StepMeter run(
            RobotSpec spec, Optional<LidarSettings> lidar, int steps, double seconds, BooleanSupplier cancelled) {
        StepMeter meter = new StepMeter();
        double r = spec.radius() + 2 * spec.tuning().margin();
        long deadline = System.nanoTime() + (long) (seconds * 1e9);
        BooleanSupplier goOn = () -> System.nanoTime() < deadline && !cancelled.getAsBoolean();
        Scenario course = spec.body().is3d() ? solidCourse(spec, r) : flatCourse(spec, r);
        Scenario first = lidar.map(settings -> seeing(course, settings, r)).orElse(course);
        for (long done = 0, round = 0; done < steps && round < 1000 && goOn.getAsBoolean(); round++) {
            try (Simulation simulation = new Simulation(round == 0 ? first : course, round, (time, event) -> {})) {
                while (!simulation.recording().over()
                        && done + simulation.meter().steps() < steps
                        && goOn.getAsBoolean()) {
                    simulation.step();
                }
                done += simulation.meter().steps();
                meter = simulation.meter().steps() > meter.steps() ? simulation.meter() : meter;
            }
        }
        return meter;
    }

    /** Two robots, one behind the other, pass between a box and a post. */
    private static Scenario flatCourse(RobotSpec spec, double r) {
        World world = new World(
                List.of(
                        Shapes.box(new double[] {4 * r, 1.6 * r}, new double[] {r, 2 * r}, 0.3),
                        Shapes.circle(7 * r, -1.2 * r, r)),
                null);
        RobotSpec second = new RobotSpec(spec.id() + "'", spec.body(), spec.limits(), spec.tuning(), spec.tolerance());
        return Scenario.of(
                "warm-up",
                60,
                world,
                List.of(
                        new Scenario.Entry(spec, State.atRest(0, 0, 0.5), new Goal(14 * r, 0, 0, 1)),
                        new Scenario.Entry(second, State.atRest(-3 * r, 0, 0), Goal.at(10.5 * r, r))));
    }

    /** The first robot must find the obstacles for itself, and something comes towards it. */
    private static Scenario seeing(Scenario course, LidarSettings lidar, double r) {
        Scenario.Entry robot = course.robots().get(0);
        double seconds = 20 * r / robot.spec().cruise().speed();
        HiddenWorld.Visitor walker = new HiddenWorld.Visitor(
                List.of(Shapes.circle(0, 0, r)),
                new Span(0, seconds),
                List.of(
                        new HiddenWorld.Waypoint(0, new Point(20 * r, 0)),
                        new HiddenWorld.Waypoint(seconds, new Point(2 * r, 0))));
        return new Scenario(
                course.name(),
                course.timeLimit(),
                new World(List.of(), null),
                List.of(),
                List.of(new Scenario.Entry(
                        robot.spec(), robot.start(), robot.goal(), Optional.of(SimulatedLidar.Model.flawless(lidar)))),
                Optional.empty(),
                NetworkFaults.NONE,
                new HiddenWorld(course.world(), List.of(walker)),
                Zones.NONE);
    }

    private static Scenario solidCourse(RobotSpec spec, double r) {
        World world = new World(List.of(Shapes.box(new double[] {4 * r, 0, 0}, new double[] {r, r, r}, 0.3)), null);
        return Scenario.of(
                "warm-up", 60, world, List.of(new Scenario.Entry(spec, State.atRest(0, 0, 0.5), Goal.at(8 * r, 0))));
    }
}
