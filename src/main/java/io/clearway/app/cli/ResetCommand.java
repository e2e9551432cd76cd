package io.clearway.app.cli;

import io.clearway.adapter.mqtt.Operator;
import io.clearway.robot.protocol.Topics;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "reset",
        description = "Release an emergency stop or a fault. The robot stays put until it gets a new goal.")
final class ResetCommand extends FleetCommand {
    @Parameters(paramLabel = "ROBOT", arity = "0..1", description = "The robot's id (default: all).")
    String id = Topics.ALL;

    @Override
    int run(Operator operator) {
        List<Operator.Name> robots = named(operator.gather(), id);
        robots.forEach(robot -> operator.command(robot, "reset", new byte[0]));
        return confirm(
                operator,
                robots,
                state -> !List.of("estop", "fault").contains(state.path("mode").asText()));
    }
}
