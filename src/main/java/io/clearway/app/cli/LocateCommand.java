package io.clearway.app.cli;

import io.clearway.app.config.MapDescription;
import io.clearway.app.scanlog.ScanLog;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import io.clearway.navigate.locate.Fix;
import io.clearway.navigate.locate.GridSurfaces;
import io.clearway.navigate.locate.Locator;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.navigate.locate.SurfaceMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "locate",
        description = "Find each scan of a log on a map. Without --start, search the whole map.")
final class LocateCommand extends LogCommand {
    @Option(names = "--map", paramLabel = "MAP.yaml", required = true, description = "A ROS map.")
    Path map = Path.of("");

    private Fix.Unknown lastDoubt = Fix.Unknown.BLIND;

    @Override
    public Integer call() {
        Optional<Pose> told = start();
        checkOutputs(file, trace, plot);
        checkOutputs(map, trace, plot);
        checkPlot(plot);
        OccupancyGrid grid = MapDescription.read(map).readGrid();
        SurfaceMap surfaces = GridSurfaces.of(grid);
        if (surfaces.isEmpty()) {
            throw new BadInput(map + ": has no occupied cells to locate by; check negate and occupied_thresh");
        }
        ScanLog log = ScanLog.open(file);
        Locator locator = new Locator(surfaces, log.odometry(), List.of());
        told.ifPresent(pose -> locator.startAt(onMap(pose, grid.extent())));
        Progress progress = new Progress(err());
        List<Double> times = new ArrayList<>();
        List<Optional<Pose>> way = new ArrayList<>();
        log.read(entry -> {
            Fix fix = locator.step(entry.step(), entry.returns());
            times.add(entry.time());
            way.add(fix instanceof Fix.Known known ? Optional.of(known.pose()) : Optional.empty());
            lastDoubt = fix instanceof Fix.Unknown doubt ? doubt : lastDoubt;
            progress.show(() -> percent(entry.done()) + "scan " + way.size() + ": " + describe(fix));
        });
        progress.clear();
        long located = way.stream().filter(Optional::isPresent).count();
        String summary = "located " + located + " of " + way.size() + " scans";
        writeWay(grid, times, way, summary);
        out().println(summary + "; at the end, "
                + way.get(way.size() - 1).map(LocateCommand::describe).orElse(lastDoubt.reason()));
        return located > 0 ? Main.DONE : Main.FAILED;
    }

    private static Pose onMap(Pose pose, Box extent) {
        if (!extent.near(new Box().include(pose.x(), pose.y(), 0), 0)) {
            throw new BadInput(Text.format(
                    "--start: this is off the map, which spans x from %.1f to %.1f and y from %.1f to %.1f",
                    extent.minX, extent.maxX, extent.minY, extent.maxY));
        }
        return pose;
    }

    private static String describe(Fix fix) {
        return fix instanceof Fix.Known known ? describe(known.pose()) : ((Fix.Unknown) fix).reason();
    }

    private static String describe(Pose pose) {
        return Text.format("the robot is at (%.2f, %.2f)", pose.x(), pose.y());
    }
}
