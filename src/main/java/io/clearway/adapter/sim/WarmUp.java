package io.clearway.adapter.sim;

import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Drives a robot through a made-up course on the virtual clock, so that its code is loaded and compiled in time. */
public final class WarmUp {
    private WarmUp() {}

    /** Runs {@code steps} control steps, or as many as fit in {@code seconds}, and returns the timing of the longest course. */
    public static StepMeter run(RobotSpec spec, int steps, double seconds) {
        return run(spec, steps, seconds, () -> false);
    }

    /** The same, but it ends as soon as it is {@code cancelled}. */
    public static StepMeter run(RobotSpec spec, int steps, double seconds, BooleanSupplier cancelled) {
        StepMeter meter = new StepMeter();
        double r = spec.radius() + 2 * spec.tuning().margin();
        long deadline = System.nanoTime() + (long) (seconds * 1e9);
        BooleanSupplier goOn = () -> System.nanoTime() < deadline && !cancelled.getAsBoolean();
        Scenario course = spec.body().solid() ? solidCourse(spec, r) : flatCourse(spec, r);
        for (long done = 0, round = 0; done < steps && round < 1000 && goOn.getAsBoolean(); round++) {
            try (Simulation simulation = new Simulation(course, round, (time, event) -> {})) {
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

    private static Scenario solidCourse(RobotSpec spec, double r) {
        World world = new World(List.of(Shapes.box(new double[] {4 * r, 0, 0}, new double[] {r, r, r}, 0.3)), null);
        return Scenario.of(
                "warm-up", 60, world, List.of(new Scenario.Entry(spec, State.atRest(0, 0, 0.5), Goal.at(8 * r, 0))));
    }
}
