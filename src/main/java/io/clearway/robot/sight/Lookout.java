package io.clearway.robot.sight;

import io.clearway.core.geometry.World;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.PoseHistory;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.sense.Accuracy;
import io.clearway.navigate.sense.Perception;
import io.clearway.navigate.sense.Sight;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.Reason;
import io.clearway.robot.io.ScanQueue;
import io.clearway.robot.loop.ControlLoop;
import io.clearway.robot.setup.RobotSetup;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Takes in a robot's scans. */
public final class Lookout implements Feed {
    /** Hears every scan as it came, on the supervisor's thread, even while the robot does not know where it is. */
    public interface ScanListener {
        /** The scan is a buffer, so copy it to keep it. The history may be read from any thread. */
        void scanned(Scan scan, PoseHistory history);
    }

    private final ScanQueue scans = new ScanQueue();
    private final Scan scan = new Scan();
    private final World world;
    private final PoseHistory history;
    private final Perception perception;
    private final List<ScanListener> listeners = new CopyOnWriteArrayList<>();
    private final List<Consumer<Sight>> watchers = new CopyOnWriteArrayList<>();

    public Lookout(RobotSetup setup, LidarSettings lidar, ControlLoop control) {
        world = setup.world();
        history = control.keepHistory();
        perception = new Perception(setup.spec(), lidar, new Accuracy(lidar.noise(), 0, 0));
    }

    /** The port by which any thread hands over a scan. */
    public ScanQueue scans() {
        return scans;
    }

    public void addListener(ScanListener listener) {
        listeners.add(listener);
    }

    /** The watcher is called on the supervisor's thread after each scan that was used, and must copy what it keeps. */
    public void addWatcher(Consumer<Sight> watcher) {
        watchers.add(watcher);
    }

    @Override
    public Optional<Reason> catchUp(double now) {
        boolean fresh = false;
        while (scans.takeInto(scan)) {
            fresh = true;
            listeners.forEach(listener -> listener.scanned(scan, history));
        }
        if (fresh) {
            perception.see(scan, history::hindsightAt, world, List.of());
            watchers.forEach(watcher -> watcher.accept(perception));
        }
        return Optional.empty();
    }
}
