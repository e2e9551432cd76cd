package io.clearway.robot.sight;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.PoseHistory;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.fleet.PeerMessage;
import io.clearway.navigate.sense.Accuracy;
import io.clearway.navigate.sense.Perception;
import io.clearway.navigate.sense.Sight;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.Reason;
import io.clearway.robot.io.ScanQueue;
import io.clearway.robot.loop.ControlLoop;
import io.clearway.robot.loop.Orders;
import io.clearway.robot.loop.Snapshot;
import io.clearway.robot.mission.Eyes;
import io.clearway.robot.mission.Mailbox;
import io.clearway.robot.setup.RobotSetup;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Takes in a robot's scans, and lends the supervisor what they show. */
public final class Lookout implements Feed, Eyes {
    /** The shares of a pose's noise that are left in the estimate, once the filter has smoothed it. */
    private static final double POSITION_LEFT = 0.4;

    private static final double YAW_LEFT = 0.3;
    /** Seconds without a way after which what is out of sight is forgotten, as it may have gone. */
    private static final double DOUBT_AFTER = 10;
    /** Seconds since it was seen for which a mover's place is known well enough to report a distance to it. */
    private static final double PREDICTED_FOR = 1;

    private static final Reason AVOIDING = SightCode.AVOIDING.because("keeping clear of something that moves");

    /** Hears every scan as it came, on the supervisor's thread, even while the robot does not know where it is. */
    public interface ScanListener {
        /** The scan is a buffer, so copy it to keep it. The history may be read from any thread. */
        void scanned(Scan scan, PoseHistory history);
    }

    private final ScanQueue scans = new ScanQueue();
    private final Scan arrival = new Scan();
    private final Scan newest = new Scan();
    private final List<ScanListener> listeners = new CopyOnWriteArrayList<>();
    private final List<Consumer<Sight>> watchers = new CopyOnWriteArrayList<>();
    private final LidarSettings lidar;
    /** Keep-out zones and published obstacles may be nothing that a lidar can see, so only the map explains returns. */
    private final World map;

    private final PoseHistory history;
    private final Perception perception;
    private final LidarHealth health;
    private final Pilot pilot;
    private final Guard guard;
    private final Reversing reversing;
    private final PeerBodies peers;
    private Bearings bearings;
    private boolean waiting;
    private int jumps;
    private double hadWayAt;

    public Lookout(RobotSetup setup, LidarSettings lidar, ControlLoop control, Mailbox mailbox) {
        this.lidar = lidar;
        map = setup.world();
        history = control.keepHistory();
        perception = new Perception(
                setup.spec(),
                lidar,
                new Accuracy(
                        lidar.noise(),
                        POSITION_LEFT * setup.pose().positionNoise(),
                        YAW_LEFT * setup.pose().yawNoise()));
        health = new LidarHealth(lidar, mailbox);
        pilot = new Pilot(setup.forRoutes(), setup.world(), setup.period(), lidar.seesAllRound());
        peers = new PeerBodies(setup.id());
        reversing = new Reversing(setup.spec().radius());
        guard = new Guard(setup.spec());
        bearings = new Bearings(0, control.latest(), setup.world(), perception);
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

    /** Of the scans that have come since the last step, only the newest is looked at. */
    @Override
    public Optional<Reason> catchUp(double now) {
        while (scans.takeInto(arrival)) {
            listeners.forEach(listener -> listener.scanned(arrival, history));
            if (arrival.size() > 1 && health.scanned(arrival.time(arrival.size() - 1), now)) {
                newest.copyFrom(arrival);
                waiting = true;
            }
        }
        return Optional.empty();
    }

    @Override
    public void hear(PeerMessage message, double now) {
        peers.hear(message, now);
    }

    @Override
    public Optional<Reason> look(double now, Snapshot snapshot, World known) {
        bearings = new Bearings(now, snapshot, known, perception);
        if (snapshot.jumps != jumps) {
            jumps = snapshot.jumps;
            perception.forgetAll();
        }
        if (waiting && snapshot.settled && !snapshot.stale) {
            double middle = newest.time(newest.size() / 2);
            List<Convex> bodies = peers.at(middle);
            health.setBlind(!perception.see(newest, history::hindsightAt, map, bodies));
            watchers.forEach(watcher -> watcher.accept(perception));
        }
        waiting = false;
        return health.trouble(now);
    }

    @Override
    public boolean wantsAnother(Route route) {
        double[] state = bearings.snapshot().state;
        // With a view all round, unseen ground behind is only round a corner, and comes into sight on the way.
        boolean cannotLook = !lidar.seesAllRound() || State.resting(state);
        return (guard.backsIntoUnseen() && cannotLook && reversing.forbid(state))
                || pilot.wantsAnother(route, bearings);
    }

    @Override
    public World forSearch(World known) {
        World world = known.with(perception.obstacles());
        pilot.searching(world, bearings.now());
        return world;
    }

    @Override
    public double[] startOfSearch(double[] present) {
        return pilot.whenAnswered(bearings.snapshot());
    }

    @Override
    public RobotSpec forSearch(RobotSpec spec) {
        return reversing.forSearch(spec, bearings.snapshot().state, bearings.now() - hadWayAt);
    }

    @Override
    public Optional<Route> steer(Optional<Route> route, boolean free) {
        if (route.isPresent() || !free) {
            hadWayAt = bearings.now();
        } else if (bearings.now() - hadWayAt > DOUBT_AFTER) {
            perception.forgetOlderThan(hadWayAt);
            hadWayAt = bearings.now();
        }
        return pilot.steer(route, free, bearings);
    }

    @Override
    public Orders guard(Orders orders) {
        return guard.amend(orders, bearings);
    }

    @Override
    public World around(World known, double distance) {
        double[] state = bearings.snapshot().state;
        double now = bearings.now();
        return perception
                .near(known, state[State.X], state[State.Y], distance)
                .with(perception.movers().stream()
                        .filter(mover -> now - mover.time() < PREDICTED_FOR)
                        .map(mover -> Shapes.circle(mover.xAt(now), mover.yAt(now), mover.radius()))
                        .toList());
    }

    @Override
    public Optional<Reason> detour() {
        return pilot.avoiding() ? Optional.of(AVOIDING) : Optional.empty();
    }
}
