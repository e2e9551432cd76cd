package io.clearway.robot;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.Workbench;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Plant;
import io.clearway.core.geometry.Pose;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.io.Fault;
import io.clearway.robot.mission.Event;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.SetupBuilder;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A robot whose poses and wheels tell different stories. */
class ContradictionTest {
    enum Trouble {
        NONE,
        ONE_RELOCALISATION,
        OUTLIERS,
        FROZEN_TRACKER,
        BOTH_REVERSED,
        ONE_REVERSED,
        ONE_STALLED
    }

    private record Ending(Fault fault, double wheelTravel, Optional<Event> outcome) {}

    private static Ending drive(Trouble trouble, boolean encoders) {
        double[] start = State.atRest(1, 2, 0);
        RobotSpec spec = Fixtures.rover("r").with(new Limits(0.25, 0.25, 0.5, 1.5, 4));
        RobotSetup setup = new SetupBuilder(spec, Fixtures.room(), new DriveSettings(0.24, 0.6, 0.1, 0, encoders))
                .start(State.pose(start))
                .build();
        Plant plant = new Plant(
                spec, start, setup.drive(), new Disturbance(0, 0, 0, List.of(), 0.1, 0, 0), (step, state) -> {});
        Workbench bench = new Workbench(setup, miswired(plant, trouble));
        Random random = Fixtures.random(1);
        try (Robot robot = bench.robot) {
            robot.goTo("far", Goal.at(5, 2.5));
            for (int step = 0; step < 2500; step++) {
                double[] seen = trouble == Trouble.FROZEN_TRACKER ? start : plant.truth();
                double shift = (trouble == Trouble.ONE_RELOCALISATION && step > 500)
                                || (trouble == Trouble.OUTLIERS && random.nextInt(8) == 0)
                        ? -0.4
                        : 0;
                if (step % 3 == 0) {
                    robot.poses()
                            .offer(
                                    new Pose(
                                            seen[X] + shift + 0.005 * random.nextGaussian(),
                                            seen[Y] + 0.005 * random.nextGaussian(),
                                            seen[YAW] + 0.02 * random.nextGaussian()),
                                    bench.now());
                }
                bench.step();
            }
            DriveInputs rolled = new DriveInputs();
            plant.read(bench.now(), rolled);
            return new Ending(
                    robot.interlock().fault(),
                    Math.max(Math.abs(rolled.leftTravel), Math.abs(rolled.rightTravel)),
                    robot.supervisor().status().outcome());
        }
    }

    private static Drive miswired(Plant plant, Trouble trouble) {
        double left =
                switch (trouble) {
                    case BOTH_REVERSED, ONE_REVERSED -> -1;
                    case ONE_STALLED -> 0;
                    default -> 1;
                };
        double right = trouble == Trouble.BOTH_REVERSED ? -1 : 1;
        return new Drive() {
            @Override
            public void read(double now, DriveInputs inputs) {
                plant.read(now, inputs);
            }

            @Override
            public void follow(DriveCommand command) {
                DriveCommand wrong = new DriveCommand();
                wrong.left = left * command.left;
                wrong.right = right * command.right;
                plant.follow(wrong);
            }

            @Override
            public void cut() {
                plant.cut();
            }
        };
    }

    @ParameterizedTest
    @CsvSource({
        "FROZEN_TRACKER, true",
        "FROZEN_TRACKER, false",
        "BOTH_REVERSED, false",
        "ONE_REVERSED, false",
        "ONE_STALLED, false"
    })
    void itStopsWithinFortyCentimetres(Trouble trouble, boolean encoders) {
        Ending ending = drive(trouble, encoders);

        assertThat(ending.fault).isEqualTo(Fault.POSES_DISAGREE);
        assertThat(ending.wheelTravel).isLessThan(0.4);
    }

    @ParameterizedTest
    @CsvSource({
        "NONE, false",
        "ONE_RELOCALISATION, true",
        "ONE_RELOCALISATION, false",
        "OUTLIERS, true",
        "OUTLIERS, false"
    })
    void aJumpOrOutliersAreNoContradiction(Trouble trouble, boolean encoders) {
        assertThat(drive(trouble, encoders).outcome).map(Event::type).contains(Event.Type.ARRIVED);
    }
}
