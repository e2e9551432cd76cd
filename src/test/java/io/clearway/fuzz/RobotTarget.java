package io.clearway.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Released;
import io.clearway.StandingStill;
import io.clearway.Workbench;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.motion.Goal;
import io.clearway.navigate.fleet.Wire;
import io.clearway.robot.Robot;
import io.clearway.robot.protocol.MapMessage;
import io.clearway.robot.setup.RobotSetup;
import java.util.List;
import java.util.Optional;

/** A peer's messages. One that parses goes on to a whole robot with a goal, which must not fail over its figures. */
final class RobotTarget {
    /** Wheel steps in which the robot joins the fleet and searches a route. */
    private static final int STEPS = 60;

    private RobotTarget() {}

    static Target create() {
        RobotSetup setup = RobotConfig.read(Released.file("tb6612fng.yaml"), Optional.empty())
                .simulated()
                .get();
        byte[] seed = new String(Released.message("trajectory"), UTF_8)
                .replaceFirst("\"map\":\"\\w+", "\"map\":\"" + new MapMessage(setup.world()).digest())
                .getBytes(UTF_8);
        return new Target("peer", List.of(seed), input -> {
            String peer = Wire.decode(input).sender().id();
            Workbench bench = new Workbench(setup, new StandingStill());
            try (Robot robot = bench.robot) {
                robot.inbox().receive("clearway/s/" + peer + "/trajectory", input, false);
                robot.goTo("near", Goal.at(0.3, 0));
                while (bench.steps < STEPS) {
                    bench.step();
                    assertThat(robot.interlock().takeCause()).isEmpty();
                }
            }
        });
    }
}
