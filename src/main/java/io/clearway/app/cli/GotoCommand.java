package io.clearway.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.adapter.mqtt.Operator;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "goto", description = "Send a robot to a place, and wait until it is there.")
final class GotoCommand extends FleetCommand {
    @Parameters(index = "0", paramLabel = "ROBOT", description = "The robot's id.")
    String id = "";

    @Parameters(
            index = "1",
            paramLabel = "PLACE|X",
            description = "A place that the robot's config names, or x in metres.")
    String where = "";

    @Parameters(index = "2", paramLabel = "Y", arity = "0..1", description = "Metres.")
    @Nullable
    Double y;

    @Parameters(index = "3", paramLabel = "YAW", arity = "0..1", description = "The heading to end at, in radians.")
    @Nullable
    Double yaw;

    @Option(names = "--no-wait", description = "Return once the goal is accepted.")
    boolean noWait;

    @Override
    void checkArguments() {
        goal();
    }

    private ObjectNode goal() {
        return y == null ? place() : position(y);
    }

    @Override
    int run(Operator operator) throws InterruptedException {
        ObjectNode goal = goal();
        Operator.Name robot = theOne(named(operator.gather(), id));
        if (!operator.isOnline(robot)) {
            throw new Failure(label(robot) + " is offline");
        }
        String goalId = "goto-" + UUID.randomUUID().toString().substring(0, 6);

        try (Interruption interruption = new Interruption()) {
            operator.command(robot, "goal", Json.bytes(goal.put("id", goalId)));
            return interruption.exitWith(follow(operator, robot, goalId, interruption));
        }
    }

    private ObjectNode place() {
        if (number(where).isPresent()) {
            throw new BadInput("Y is missing; give X and Y, or the name of a place");
        }
        return Json.object().put("place", where);
    }

    private ObjectNode position(double north) {
        double x = number(where)
                .orElseThrow(() -> new BadInput("X: " + Text.quote(where) + " is not a number such as 0.5"));
        if (!Double.isFinite(x + north + (yaw == null ? 0 : yaw))) {
            throw new BadInput("X, Y and YAW must be finite numbers");
        }
        if (yaw != null && Math.abs(yaw) > 2.01 * Math.PI) {
            throw new BadInput(Text.format("YAW is in radians; for %s degrees, write %.3f", yaw, Math.toRadians(yaw)));
        }
        ObjectNode goal = Json.object().put("x", x).put("y", north);
        return yaw == null ? goal : goal.put("yaw", yaw);
    }

    private static OptionalDouble number(String text) {
        try {
            return OptionalDouble.of(new BigDecimal(text).doubleValue());
        } catch (NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }

    private int follow(Operator operator, Operator.Name robot, String goalId, Interruption interruption)
            throws InterruptedException {
        SystemClock clock = new SystemClock();
        boolean accepted = false;
        String waitsFor = "";
        while (!interruption.requested().isDone()) {
            Optional<JsonNode> event = operator.nextEvent(0.1)
                    .filter(news -> news.from().equals(robot)
                            && news.body().path("id").asText().equals(goalId))
                    .map(Operator.News::body);
            String type = event.map(body -> body.path("event").asText()).orElse("");
            if (event.isPresent()) {
                String reason = event.get().path("reason").asText();
                out().println(label(robot) + ": " + Text.oneLine(type + (reason.isEmpty() ? "" : ": " + reason)));
                accepted = true;
                if (noWait || !(type.equals("accepted") || type.equals("notice"))) {
                    return type.equals("accepted") || type.equals("arrived") ? Main.DONE : Main.FAILED;
                }
            } else if (!operator.isOnline(robot) || (!accepted && clock.now() > ANSWER_SECONDS)) {
                throw new Failure(label(robot)
                        + (accepted
                                ? " went offline, or the broker was lost"
                                : " did not answer; may this user send it commands?"));
            } else if (accepted) {
                waitsFor = tellWaiting(operator, robot, waitsFor);
            }
        }
        // Whoever presses Ctrl-C wants the robot to stop, not just this command.
        operator.command(robot, "cancel", new byte[0]);
        out().println(label(robot) + ": cancelled");
        return Main.FAILED;
    }

    /** Prints why the robot waits, if that is news, and returns it. */
    private String tellWaiting(Operator operator, Operator.Name robot, String told) {
        String now = operator.state(robot)
                .filter(state -> state.path("mode").asText().equals("waiting"))
                .map(StatusCommand::modeAndReason)
                .orElse(told);
        if (!now.equals(told)) {
            err().println(label(robot) + ": " + now);
        }
        return now;
    }
}
