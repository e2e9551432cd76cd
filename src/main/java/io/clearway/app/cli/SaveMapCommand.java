package io.clearway.app.cli;

import io.clearway.adapter.mqtt.Operator;
import io.clearway.app.config.RosMapWriter;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.robot.protocol.SurveyMessage;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "save-map",
        description = "Fetch the map that a robot has made, and write it here as a ROS map.")
final class SaveMapCommand extends FleetCommand {
    @Parameters(index = "0", paramLabel = "ROBOT", description = "The robot's id.")
    String id = "";

    @Parameters(index = "1", paramLabel = "MAP.yaml", description = "The map to write. Its picture goes beside it.")
    Path output = Path.of("");

    @Override
    int run(Operator operator) {
        checkOutputs(null, output, RosMapWriter.imageOf(output));
        Operator.Name robot = theOne(named(operator.gather(), id));
        byte[] survey = operator.survey(robot)
                .orElseThrow(
                        () -> new Failure(
                                label(robot)
                                        + " has published no map that this user may read; a robot makes one with pose.source: lidar and world: {}"));
        OccupancyGrid grid;
        try {
            grid = SurveyMessage.read(survey);
        } catch (BadInput e) {
            throw new Failure("the map of " + label(robot) + " cannot be read: " + e.getMessage(), e);
        }
        RosMapWriter.write(output, grid);
        out().println(Text.format(
                "%s: %.1f by %.1f m. To use it, name it as world.map in each robot's config, and restart.",
                output, grid.extent().width(), grid.extent().height()));
        return Main.DONE;
    }
}
