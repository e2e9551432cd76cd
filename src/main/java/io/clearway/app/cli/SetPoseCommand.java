package io.clearway.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.clearway.adapter.mqtt.Operator;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.robot.place.PlaceCode;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "set-pose", description = "Tell a robot that locates by its lidar roughly where it is.")
final class SetPoseCommand extends FleetCommand {
    /** Long enough for a slow board to take up a place, or to search its map. */
    private static final long PATIENCE_NANOS = 15_000_000_000L;

    @Parameters(index = "0", paramLabel = "ROBOT", description = "The robot's id.")
    String id = "";

    @Parameters(index = "1", paramLabel = "X", description = "Metres, to within about 0.4.")
    double x;

    @Parameters(index = "2", paramLabel = "Y", description = "Metres.")
    double y;

    @Parameters(index = "3", paramLabel = "YAW", description = "Radians, to within about 0.4.")
    double yaw;

    @Override
    int run(Operator operator) throws InterruptedException {
        Operator.Name robot = theOne(named(operator.gather(), id));
        if (!operator.isOnline(robot)) {
            throw new Failure(label(robot) + " is offline");
        }
        operator.command(
                robot, "pose", Json.bytes(Json.object().put("x", x).put("y", y).put("yaw", yaw)));
        for (long began = System.nanoTime(); System.nanoTime() - began < PATIENCE_NANOS; ) {
            Optional<JsonNode> event = operator.nextEvent(1)
                    .filter(news -> news.from().equals(robot))
                    .map(Operator.News::body);
            String code = event.map(body -> body.path("code").asText()).orElse("");
            String reason =
                    Text.oneLine(event.map(body -> body.path("reason").asText()).orElse(""));
            if (code.equals(PlaceCode.LOCATED.word())) {
                out().println(label(robot) + ": " + reason);
                return Main.DONE;
            }
            if (code.equals(PlaceCode.LOST.word())
                    || code.equals(PlaceCode.LOCATING.word())
                    || reason.contains("cmd/pose")) {
                throw new Failure(label(robot) + " did not take the pose: " + reason);
            }
        }
        throw new Failure(
                label(robot) + " gave no answer; check that its lidar runs, and that this user may command it");
    }
}
