package io.clearway.robot;

import static io.clearway.core.model.State.SPEED;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.StandingStill;
import io.clearway.Workbench;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Plant;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.SetupBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A robot whose computer runs only one wheel step in so many. */
class OverloadTest {
    private record Ending(double clearance, double topSpeed, List<String> codes) {}

    private static Ending throughADoor(int stepsPerTick, double loadFrom) {
        RobotSpec spec = Fixtures.rover("r");
        World world = Fixtures.door(0.32, 0.2, 0);
        double[] start = State.atRest(1.5, 1.2, 0);
        Disturbance motors = new Disturbance(0, 0, 0, List.of(), 0.1, 0, 0.02);
        RobotSetup setup = new SetupBuilder(spec, world, motors.driveOf(spec)).build();
        Plant plant = new Plant(spec, start, setup.drive(), motors, (step, state) -> {});
        Workbench bench = new Workbench(setup, plant);
        double clearance = Double.POSITIVE_INFINITY;
        double topSpeed = 0;
        try (Robot robot = bench.robot) {
            robot.goTo("g", Goal.at(4, 2.6));
            for (int missed = 0;
                    bench.now() < 90 && robot.supervisor().status().outcome().isEmpty();
                    bench.steps++) {
                plant.read(bench.now(), new DriveInputs());
                if (bench.steps % 3 == 0) {
                    robot.poses().offer(State.pose(plant.truth()), bench.now());
                }

                if (bench.now() < loadFrom || bench.steps % stepsPerTick == 0) {
                    if (robot.control().tick(bench.now(), missed)) {
                        robot.supervisor().step();
                    }
                    missed = 0;
                } else {
                    missed++;
                }
                clearance = Math.min(clearance, Fixtures.clearance(world, spec.body(), plant.truth()));
                topSpeed = bench.now() < loadFrom + 4 ? 0 : Math.max(topSpeed, Math.abs(plant.truth()[SPEED]));
            }
        }
        return new Ending(
                clearance,
                topSpeed,
                bench.events.stream().map(event -> event.why().code().word()).toList());
    }

    @ParameterizedTest
    @CsvSource({"2, 2", "5, 0", "10, 1.4", "10, 2", "10, 2.6"})
    void itSlowsDownSaysSoAndArrivesUntouched(int stepsPerTick, double loadFrom) {
        Ending ending = throughADoor(stepsPerTick, loadFrom);
        assertThat(ending.codes).containsOnlyOnce("overloaded").endsWith("goal_reached");
        assertThat(ending.topSpeed).isLessThan(0.4 * Fixtures.ROVER_LIMITS.speed());
        assertThat(ending.clearance).isGreaterThan(Fixtures.rover("r").tuning().margin());
    }

    @ParameterizedTest
    @CsvSource({"20", "50", "100"})
    void dozingIsNoOverloadAtAnyRate(double rate) {
        RobotSpec spec = Fixtures.rover("r");
        RobotSetup setup = new SetupBuilder(spec, Fixtures.door(0.32, 0.2, 0), Disturbance.NONE.driveOf(spec))
                .rate(rate)
                .build();
        Workbench bench = new Workbench(setup, new StandingStill());
        try (Robot robot = bench.robot) {
            for (; bench.now() < 10; bench.steps += 10) {
                robot.control().tick(bench.now(), 0, true);
                robot.supervisor().step();
            }
            assertThat(robot.control().idle()).isTrue();
            assertThat(robot.control().overloaded()).isFalse();
        }
    }

    @Test
    void ticksThatStayNearAHangApartAreAFault() {
        Ending ending = throughADoor(19, 1.4);
        assertThat(ending.codes).contains("overruns");
        assertThat(ending.clearance).isPositive();
    }
}
