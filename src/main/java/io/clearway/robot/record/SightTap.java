package io.clearway.robot.record;

import io.clearway.core.geometry.Pose;
import io.clearway.core.motion.Mover;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.PoseHistory;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.sense.Sight;
import io.clearway.robot.sight.Lookout;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Picks the scans and tracks to record, on the supervisor's thread. All of them would fill the disk's share in an hour. */
final class SightTap {
    /** Seconds between scans while the robot or something in sight moves: a little under a fifth. */
    private static final double LIVELY_PERIOD = 0.19;

    private static final double QUIET_PERIOD = 5;

    private final LidarSettings lidar;
    private final BiConsumer<Double, Consumer<RecordingFile>> notes;
    private Pose odometry = Pose.ORIGIN;
    private double scannedAt = Double.NEGATIVE_INFINITY;
    private double trackedAt = Double.NEGATIVE_INFINITY;
    private boolean tracking;

    private SightTap(LidarSettings lidar, BiConsumer<Double, Consumer<RecordingFile>> notes) {
        this.lidar = lidar;
        this.notes = notes;
    }

    /** @param notes takes a time, and what to write then */
    static void attach(Lookout lookout, LidarSettings lidar, BiConsumer<Double, Consumer<RecordingFile>> notes) {
        SightTap tap = new SightTap(lidar, notes);
        lookout.addListener(tap::scanned);
        lookout.addWatcher(tap::saw);
    }

    private void scanned(Scan scan, PoseHistory history) {
        if (scan.size() == 0 || scan.time(scan.size() - 1) - scannedAt < LIVELY_PERIOD) {
            return;
        }
        double time = scan.time(scan.size() - 1);
        Pose now = history.odometryAt(time);
        if (tracking || !now.equals(odometry) || time - scannedAt >= QUIET_PERIOD) {
            odometry = now;
            scannedAt = time;
            ScanPicture picture = new ScanPicture(scan, lidar, history::odometryAt);
            notes.accept(time, file -> file.scan(picture, time));
        }
    }

    private void saw(Sight sight) {
        double time = sight.returns().time();
        if (time - trackedAt >= LIVELY_PERIOD && (tracking || !sight.movers().isEmpty())) {
            List<Mover> movers = List.copyOf(sight.movers());
            trackedAt = time;
            tracking = !movers.isEmpty();
            notes.accept(time, file -> file.tracks(movers, time));
        }
    }
}
