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

/** Step time and traffic per robot when 2, 8 and 32 robots cross one ring to its opposite side. */
public final class FleetSize {
    private FleetSize() {}

    private static Scenario ring(int robots) {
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

    public static void main(String[] arguments) {
        IntStream.range(0, 3).forEach(round -> Fixtures.run(ring(8)));
        for (int robots : new int[] {2, 8, 32}) {
            try (Simulation simulation = new Simulation(ring(robots), 1, (time, event) -> {})) {
                Recording recording = simulation.run(sample -> {});
                System.out.println(Text.format(
                        "%2d robots: %2d arrived in %.0f s; step %.0f us, %.0f bytes allocated; each sends %.0f kB/s",
                        robots,
                        recording.arrivals(),
                        recording.time(),
                        simulation.meter().meanMicros(),
                        simulation.meter().bytesPerStep(),
                        simulation.bytesPerRobotSecond() / 1e3));
            }
        }
    }
}
