package io.clearway.benchmark;

import io.clearway.app.scanlog.ScanLog;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Text;
import io.clearway.navigate.locate.GridSurfaces;
import io.clearway.navigate.locate.Locator;
import io.clearway.navigate.locate.SurfaceMap;
import io.clearway.navigate.mapping.Mapper;
import io.clearway.navigate.mapping.Survey;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Maps each log given, then tracks it on that map, from a cold start and by this thread's processor time. */
public final class Locating {
    private static final int PARTS = 4;
    private static final int PASSES = 5;

    private Locating() {}

    public static void main(String[] files) {
        for (String file : files) {
            ScanLog log = ScanLog.open(Path.of(file));
            List<ScanLog.Entry> scans = new ArrayList<>();
            log.read(scans::add);
            Mapper mapper = new Mapper(Pose.ORIGIN, log.odometry());
            System.out.println(file + ", heap limit " + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
            time("map", scans, scan -> mapper.step(scan.step(), scan.returns()));
            SurfaceMap map = GridSurfaces.of(mapper.survey().draw(Survey.RESOLUTION));
            driveOn(mapper, scans);
            Locator locator = new Locator(map, log.odometry(), List.of());
            locator.startAt(Pose.ORIGIN);
            time("track", scans, scan -> locator.step(scan.step(), scan.returns()));
            double began = seconds();
            for (int part = 0; part < PARTS; part++) {
                new Locator(map, log.odometry(), List.of())
                        .step(
                                Pose.ORIGIN,
                                scans.get(part * scans.size() / PARTS).returns());
            }
            System.out.println(
                    Text.format("  one search of the whole map: %.0f ms", 1e3 * (seconds() - began) / PARTS));
        }
    }

    /** Goes back and forth through the log on the same map, as a robot does that works in a place for long. */
    private static void driveOn(Mapper mapper, List<ScanLog.Entry> scans) {
        for (int pass = 2; pass <= PASSES; pass++) {
            double began = seconds();
            for (int i = 1; i < scans.size(); i++) {
                if (pass % 2 == 0) {
                    int from = scans.size() - i;
                    mapper.step(
                            scans.get(from).step().inverse(),
                            scans.get(from - 1).returns());
                } else {
                    mapper.step(scans.get(i).step(), scans.get(i).returns());
                }
            }
            System.out.println(Text.format(
                    "  map, pass %d: %.2f ms a scan, %d key scans",
                    pass, 1e3 * (seconds() - began) / scans.size(), mapper.keyScans()));
        }
    }

    private static void time(String job, List<ScanLog.Entry> scans, Consumer<ScanLog.Entry> step) {
        double began = seconds();
        StringBuilder parts = new StringBuilder();
        for (int part = 0; part < PARTS; part++) {
            double partBegan = seconds();
            scans.subList(part * scans.size() / PARTS, (part + 1) * scans.size() / PARTS)
                    .forEach(step);
            parts.append(Text.format(" %.2f", 1e3 * (seconds() - partBegan) * PARTS / scans.size()));
        }
        double duration = scans.get(scans.size() - 1).time() - scans.get(0).time();
        System.out.println(Text.format(
                "  %-5s %4.0f times real time; ms a scan in each quarter:%s",
                job, duration / (seconds() - began), parts));
    }

    private static double seconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }
}
