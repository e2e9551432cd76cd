package io.clearway.robot.vda5050;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.StandingStill;
import io.clearway.Workbench;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.fuzz.Target;
import io.clearway.robot.Drill;
import io.clearway.robot.Robot;
import io.clearway.robot.setup.RobotSetup;
import java.util.List;
import java.util.stream.Stream;

/** Missions, battery levels, orders and instant actions, each through a whole robot that must survive them. */
public final class MissionTargets {
    private static final int STEPS = 20;
    private static final String ACTION =
            "{'actionId': 'a', 'actionType': 'initPosition', 'blockingType': 'SOFT', 'actionParameters': [{'key': 'x', 'value': 1}]}";

    private MissionTargets() {}

    public static Target create() {
        RobotSetup setup = Fixtures.alone(Fixtures.rover("r"), Fixtures.room(), State.atRest(1, 1, 0), Goal.at(1, 1))
                .setup(0);
        List<byte[]> seeds = Stream.of(
                        "{'id': 'm', 'repeat': 2, 'steps': [{'x': 2, 'y': 1, 'within': 0.1}, {'x': 1, 'y': 2, 'yaw': 1, 'wait': 3}]}",
                        "{'percent': 80, 'voltage': 7.4, 'charging': true}",
                        "{'id': 'a', 'status': 'finished', 'result': 'up'}",
                        "{'actions': [" + ACTION + "]}",
                        VehicleTest.order(ACTION.replace("initPosition", "lift"), "'maxSpeed': 0.2, 'actions': []"))
                .map(Drill::json)
                .toList();
        return new Target("missions", seeds, input -> {
            Workbench bench = new Workbench(setup, new StandingStill());
            try (Robot robot = bench.robot) {
                Vehicle vehicle = Vehicle.of(robot, VehicleTest.SETTINGS, bench, bench::publish, request -> {});
                vehicle.setConnected(true);
                while (bench.steps < STEPS) {
                    if (bench.steps == STEPS / 2) {
                        vehicle.subscriptions().forEach(topic -> vehicle.receive(topic, input, false));
                        Stream.of("cmd/mission", "battery", "action_result")
                                .forEach(subject -> robot.inbox().receive("clearway/s/r/" + subject, input, false));
                    }
                    bench.step();
                    assertThat(robot.interlock().takeCause()).isEmpty();
                }
            }
        });
    }
}
