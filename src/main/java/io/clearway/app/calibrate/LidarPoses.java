package io.clearway.app.calibrate;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Pose;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.Returns;
import io.clearway.navigate.mapping.ScanOdometer;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.ScanQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;

/** Poses from the robot's own lidar, in any room. Scans are matched on a thread of their own, so the motors never wait. */
public final class LidarPoses implements PoseSource, AutoCloseable {
    private final ScanOdometer odometer;
    private final Clock clock;
    private final ScanQueue scans = new ScanQueue();
    private final Scan scan = new Scan();
    private final BlockingQueue<Fix> fixes = new LinkedBlockingQueue<>();
    private final ExecutorService matcher = Executors.newSingleThreadExecutor();

    public LidarPoses(Pose mount, Body body, Clock clock) {
        this.clock = clock;
        odometer = new ScanOdometer(mount, Returns.Region.of(body));
    }

    /** Takes a copy of a scan, from any thread. */
    public synchronized void see(Scan next) {
        if (!matcher.isShutdown()) {
            scans.offer(next);
            matcher.execute(this::match);
        }
    }

    private void match() {
        if (scans.takeInto(scan)) {
            odometer.step(scan)
                    .ifPresent(seen -> fixes.add(new Fix(seen.pose(), seen.time(), clock.now() - seen.time(), true)));
        }
    }

    @Override
    public List<Fix> take() {
        List<Fix> taken = new ArrayList<>();
        fixes.drainTo(taken);
        return taken;
    }

    @Override
    public synchronized void close() {
        matcher.shutdownNow();
    }
}
