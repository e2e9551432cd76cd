package io.clearway.app.cli;

import io.clearway.adapter.mqtt.Operator;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.robot.protocol.Topics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "stop", description = "Emergency stop: cut the motors until 'clearway reset'.")
final class StopCommand extends FleetCommand {
    @Parameters(paramLabel = "ROBOT", arity = "0..1", description = "The robot's id (default: all).")
    String id = Topics.ALL;

    @Option(names = "--gently", description = "Only cancel the goal: the robot brakes, and needs no reset.")
    boolean gently;

    @Override
    int run(Operator operator) {
        String command = gently ? "cancel" : "estop";
        // A stop does not wait to learn who is there, if it knows where to go.
        options.site().ifPresent(site -> operator.command(new Operator.Name(site, id), command, new byte[0]));
        new SystemClock().await(() -> !operator.robots().isEmpty(), 0.5);
        Set<String> told = new HashSet<>(options.site().stream().toList());
        for (int round = 0; round < 2; round++) {
            operator.robots().keySet().stream()
                    .map(Operator.Name::site)
                    .filter(told::add)
                    .forEach(site -> operator.command(new Operator.Name(site, id), command, new byte[0]));
            operator.listenBriefly();
        }
        return confirm(
                operator,
                named(operator, id),
                state -> !List.of("driving", "waiting", gently ? "" : "idle")
                        .contains(state.path("mode").asText()));
    }
}
