package io.clearway.robot;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.Workbench;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Plant;
import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.robot.mission.Cause;
import io.clearway.robot.mission.Event;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.SetupBuilder;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CarriedAwayTest {
    @ParameterizedTest
    @CsvSource({"0, 0, ARRIVED", "0.5, 0, FAILED", "0, 1, FAILED"})
    void aRobotThatIsMovedFromItsGoalSaysSoAndStaysPut(double shift, double turn, Event.Type outcome) {
        RobotSpec spec = Fixtures.rover("r");
        RobotSetup setup = new SetupBuilder(spec, Fixtures.room(), Disturbance.NONE.driveOf(spec)).build();
        Plant plant = new Plant(spec, State.atRest(1, 2, 0), setup.drive(), Disturbance.NONE, (step, state) -> {});
        Workbench bench = new Workbench(setup, plant);
        Random random = Fixtures.random(1);
        double[] truth = plant.truth();
        try (Robot robot = bench.robot) {
            robot.goTo("dock", new Goal(2, 2, 0, 0));
            Pose left = Pose.ORIGIN;
            for (int step = 0; step < 2000; step++) {
                if (step == 800) {
                    truth[State.Y] += shift;
                    truth[State.YAW] += turn;
                    left = State.pose(truth);
                }
                if (step % 3 == 0) {
                    robot.poses()
                            .offer(
                                    new Pose(
                                            truth[State.X] + 0.005 * random.nextGaussian(),
                                            truth[State.Y] + 0.005 * random.nextGaussian(),
                                            truth[State.YAW] + 0.02 * random.nextGaussian()),
                                    bench.now());
                }
                bench.step();
            }
            assertThat(State.pose(truth)).isEqualTo(left);
            assertThat(robot.supervisor().status().outcome()).map(Event::type).contains(outcome);
            assertThat(bench.events).anyMatch(event -> event.type() == Event.Type.ARRIVED);
            assertThat(bench.events)
                    .filteredOn(event -> event.why().code() == Cause.MOVED_FROM_GOAL)
                    .hasSize(outcome == Event.Type.FAILED ? 1 : 0);
        }
    }
}
