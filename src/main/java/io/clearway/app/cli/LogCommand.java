package io.clearway.app.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.clearway.app.config.OutputFile;
import io.clearway.app.report.MapPlot;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.navigate.locate.OccupancyGrid;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the commands that turn a log of scans into poses have in common. */
abstract class LogCommand extends Subcommand {
    /** Metres or radians: far beyond any map. */
    private static final double FARTHEST = 1e7;

    @Parameters(
            paramLabel = "LOG",
            description =
                    "A recording (.mcap), a folder with one run's recordings, or a CARMEN log, which may be gzipped.")
    Path file = Path.of("");

    @Option(
            names = "--start",
            paramLabel = "X,Y,YAW",
            split = ",",
            hideParamSyntax = true,
            description = "The pose on the map at the first scan.")
    @Nullable
    List<Double> start;

    @Option(names = "--trace", paramLabel = "F.csv", description = "Write t,x,y,yaw for each scan.")
    @Nullable
    Path trace;

    @Option(names = "--plot", paramLabel = "F.png|F.svg", description = "Draw the map and the way.")
    @Nullable
    Path plot;

    final Optional<Pose> start() {
        if (start != null && (start.size() != 3 || start.stream().anyMatch(value -> !(Math.abs(value) <= FARTHEST)))) {
            throw new BadInput("--start: expected X,Y,YAW in metres and radians, such as --start=1.5,-2,0");
        }
        return Optional.ofNullable(start).map(given -> new Pose(given.get(0), given.get(1), given.get(2)));
    }

    final void writeWay(OccupancyGrid grid, List<Double> times, List<Optional<Pose>> way, String summary) {
        if (trace != null) {
            OutputFile.write(trace, out -> {
                out.write("t,x,y,yaw\n".getBytes(US_ASCII));
                for (int scan = 0; scan < way.size(); scan++) {
                    String pose = way.get(scan)
                            .map(known -> decimals(known.x(), known.y(), State.wrap(known.yaw())))
                            .orElse("nan,nan,nan");
                    out.write((decimals(times.get(scan)) + "," + pose + "\n").getBytes(US_ASCII));
                }
            });
        }
        if (plot != null) {
            writePlot(plot, MapPlot.of(grid, way, file.getFileName() + ": " + summary));
        }
    }

    private static String decimals(double... values) {
        return DoubleStream.of(values)
                .mapToObj(value -> BigDecimal.valueOf(value)
                        .setScale(6, RoundingMode.HALF_EVEN)
                        .toPlainString())
                .collect(Collectors.joining(","));
    }

    static String percent(double share) {
        return share > 0 ? Text.format("%3.0f%%  ", 100 * share) : "";
    }
}
