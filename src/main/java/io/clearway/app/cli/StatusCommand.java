package io.clearway.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.clearway.adapter.mqtt.Operator;
import io.clearway.core.input.Text;
import io.clearway.robot.protocol.Topics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "status", description = "Show what each robot is doing.")
final class StatusCommand extends FleetCommand {
    @Parameters(paramLabel = "ROBOT", arity = "0..1", description = "The robot's id (default: all).")
    String id = Topics.ALL;

    @Override
    int run(Operator operator) {
        List<Operator.Name> robots = named(operator.gather(), id);
        String row = "%-"
                + robots.stream()
                        .mapToInt(name -> Math.max(5, label(name).length()))
                        .max()
                        .orElse(5) + "s %8s %8s %6s %6s %10s  %s";
        out().println(Text.format(row, "robot", "x", "y", "yaw", "speed", "clearance", "mode"));
        for (Operator.Name name : robots) {
            Optional<JsonNode> state = operator.state(name).filter(any -> operator.isOnline(name));
            Function<String, String> number = key -> state.map(body -> body.path(key))
                    .filter(JsonNode::isNumber)
                    .map(value -> Text.format("%.3f", value.doubleValue()))
                    .orElse("-");
            out().println(Text.format(
                    row,
                    label(name),
                    number.apply("x"),
                    number.apply("y"),
                    number.apply("yaw"),
                    number.apply("v"),
                    number.apply("clearance"),
                    state.map(StatusCommand::modeAndReason).orElse(operator.isOnline(name) ? "silent" : "offline")));
        }
        return Main.DONE;
    }

    static String modeAndReason(JsonNode state) {
        String reason = state.path("reason").asText();
        return Text.oneLine(state.path("mode").asText() + (reason.isEmpty() ? "" : " (" + reason + ")"));
    }
}
