package io.clearway.app.cli;

import io.clearway.app.config.RosMapWriter;
import io.clearway.app.scanlog.ScanLog;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.navigate.mapping.Mapper;
import io.clearway.navigate.mapping.Survey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "map",
        description = "Make a ROS map from a log. Without --start, the first scan is at 0,0,0.")
final class MapCommand extends LogCommand {
    @Option(
            names = "--output",
            paramLabel = "MAP.yaml",
            required = true,
            description = "The map to write. Its picture goes beside it.")
    Path output = Path.of("");

    @Option(names = "--resolution", paramLabel = "M", description = "Metres a cell (default: 0.05).")
    double resolution = Survey.RESOLUTION;

    @Override
    public Integer call() {
        Pose origin = start().orElse(Pose.ORIGIN);
        if (!(resolution >= 0.01 && resolution <= 0.5)) {
            throw new BadInput("--resolution: must be from 0.01 to 0.5 metres");
        }
        checkOutputs(file, output, RosMapWriter.imageOf(output), trace, plot);
        checkPlot(plot);
        ScanLog log = ScanLog.open(file);
        Mapper mapper = new Mapper(origin, log.odometry());
        Progress progress = new Progress(err());
        List<Double> times = new ArrayList<>();
        List<Mapper.Bookmark> marks = new ArrayList<>();
        log.read(entry -> {
            mapper.step(entry.step(), entry.returns());
            times.add(entry.time());
            marks.add(mapper.bookmark());
            progress.show(() -> percent(entry.done()) + counts(marks.size(), mapper));
        });
        progress.clear();
        mapper.settle();
        Survey survey = mapper.survey();
        if (survey.isEmpty()) {
            throw new Failure(file + ": no scan has enough returns to make a map from");
        }
        OccupancyGrid grid = survey.draw(resolution);
        RosMapWriter.write(output, grid);
        String summary = counts(marks.size(), mapper);
        writeWay(
                grid,
                times,
                marks.stream().map(mark -> Optional.of(mapper.poseOf(mark))).toList(),
                summary);
        out().println(Text.format(
                "%s: %.1f by %.1f m, from %s", output, grid.width() * resolution, grid.height() * resolution, summary));
        return Main.DONE;
    }

    private static String counts(int scans, Mapper mapper) {
        return scans + " scans, " + mapper.keyScans() + " kept, " + mapper.closures() + " loops closed";
    }
}
