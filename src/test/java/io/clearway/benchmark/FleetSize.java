package io.clearway.benchmark;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The cost of a control step and of a search, and each robot's traffic, when 2, 8 and 32 robots cross one ring to its
 * opposite side, and for 10 and 100 in a {@link Warehouse}.
 */
public final class FleetSize {
    private FleetSize() {}

    static Scenario ring(int robots) {
        return Scenario.of(
                "ring",
                180,
                new World(List.of(), new Box().include(-6, -6, 0).include(6, 6, 0)),
                IntStream.range(0, robots)
                        .mapToObj(i -> {
                            double angle = 2 * Math.PI * i / robots;
                            return new Scenario.Entry(
                                    Fixtures.rover("r" + i),
                                    State.atRest(5 * Math.cos(angle), 5 * Math.sin(angle), angle + Math.PI),
                                    Goal.at(-5 * Math.cos(angle), -5 * Math.sin(angle)));
                        })
                        .toList());
    }

    /** Runs a simulation to its end, and says in a line how it went. */
    static String measure(Simulation simulation) {
        Recording recording = simulation.run(sample -> {});
        List<Recording.Verdict> verdicts = recording.verdicts();
        verdicts.stream().filter(verdict -> !verdict.arrived()).forEach(System.out::println);
        return Text.format(
                "%3d of %3d arrived in %.0f s, least clearance %.0f mm; step %.0f us at the median and"
                        + " %.0f us at the 90th percentile, %.0f bytes allocated; search %.0f ms; each sends %.1f kB/s",
                verdicts.stream().filter(Recording.Verdict::arrived).count(),
                verdicts.size(),
                recording.time(),
                1e3
                        * verdicts.stream()
                                .mapToDouble(Recording.Verdict::minClearance)
                                .min()
                                .orElseThrow(),
                // Steps are timed by the clock, so their mean would count the machine's other work.
                simulation.meter().percentileMicros(50),
                simulation.meter().percentileMicros(90),
                simulation.meter().bytesPerStep(),
                simulation.meanSearchMillis(),
                simulation.bytesPerRobotSecond() / 1e3);
    }

    public static void main(String[] arguments) {
        IntStream.range(0, 3).forEach(round -> Fixtures.run(ring(8)));
        for (int robots : new int[] {2, 8, 32}) {
            try (Simulation simulation = new Simulation(ring(robots), 1, (time, event) -> {})) {
                System.out.println(measure(simulation));
            }
        }
        Warehouse.measure(10);
        Warehouse.measure(100);
    }
}
