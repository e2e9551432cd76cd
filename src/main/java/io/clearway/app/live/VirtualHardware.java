package io.clearway.app.live;

import io.clearway.adapter.realtime.Daemon;
import io.clearway.adapter.realtime.FixedRate;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Plant;
import io.clearway.adapter.sim.Tracker;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Json;
import io.clearway.core.model.State;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.io.Feed;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.PoseFormat;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A simulated drive in real time, and a simulated tracker that sends its poses through the broker. */
public final class VirtualHardware implements Drive, AutoCloseable {
    private static final double STEP = DriveSettings.STEP;
    private static final int HISTORY = 4096;

    /** The plant moves on only when the control loop reads it, which may be this many steps at once. */
    private static final int DOZE_STEPS = (int) Math.round(Daemon.DOZE_PERIOD / STEP);

    private final Plant plant;
    private final Tracker tracker;
    private final Pose tag;
    private final SystemClock clock;
    /** The true states of the latest steps, which the control thread writes and others read. */
    private final double[][] history = new double[HISTORY][State.SIZE];

    private volatile long newest;

    private long observed;
    private boolean skipped;
    private double sensedAt;
    private @Nullable FixedRate publisher;
    private @Nullable VirtualLidar lidar;

    public VirtualHardware(RobotSetup setup, Optional<Disturbance> disturbance, SystemClock clock, long seed) {
        this.clock = clock;
        tracker = new Tracker(disturbance.orElse(Disturbance.NONE), seed);
        PoseSettings.Tag mount = setup.pose().tag();
        tag = new Pose(mount.x(), mount.y(), mount.yaw());
        history[0] = State.atRest(setup.start());
        plant = new Plant(setup.spec(), history[0], setup.drive(), disturbance.orElse(null), (step, state) -> {
            State.copy(state, history[(int) (step % HISTORY)]);
            newest = step;
        });
    }

    /** Publishes every pose of the tracker, as a scenario has them. */
    public void publishPoses(Link link, String topic) {
        publisher = new FixedRate(
                "tracker",
                clock,
                STEP,
                STEP / 4,
                () -> {},
                (now, missed) -> posesDue(now).forEach(pose -> publish(pose, link, topic)));
    }

    /**
     * Publishes only the newest pose at each step of the supervisor, which spares a thread. Poses are much of what a
     * dozing robot costs, so it gets half as many, unless they are late and would then go stale.
     */
    public Feed camera(Link link, String topic, BooleanSupplier dozing) {
        return now -> {
            skipped = !skipped && tracker.delay() == 0 && dozing.getAsBoolean();
            List<PoseFormat.Stamped> due = skipped ? List.of() : posesDue(now);
            if (!due.isEmpty()) {
                publish(due.get(due.size() - 1), link, topic);
            }
            return Optional.empty();
        };
    }

    private List<PoseFormat.Stamped> posesDue(double now) {
        // A camera does not catch up on frames that it missed long ago.
        for (observed = Math.max(observed, newest - DOZE_STEPS); observed <= newest; observed++) {
            tracker.observe(observed * STEP, State.pose(stateAt(observed)).then(tag));
        }
        List<PoseFormat.Stamped> due = new ArrayList<>();
        tracker.deliver(now, due::add);
        return due;
    }

    private void publish(PoseFormat.Stamped seen, Link link, String topic) {
        link.publish(
                topic,
                Json.bytes(Json.object()
                        .put("x", seen.pose().x())
                        .put("y", seen.pose().y())
                        .put("yaw", seen.pose().yaw())
                        .put("t", clock.wall() - (clock.now() - seen.stamp()))),
                Link.Delivery.FLEETING);
    }

    /** Takes on a lidar, which is closed with the wheels. */
    public void carry(VirtualLidar mounted) {
        lidar = mounted;
    }

    /** Sets the time from which the scenario's dropouts count. */
    void startScenarioAt(double time) {
        tracker.startScenarioAt(time);
    }

    long newestStep() {
        return newest;
    }

    /** The true state after one of the last 40 seconds' steps. */
    double[] stateAt(long step) {
        return history[(int) (step % HISTORY)].clone();
    }

    @Override
    public void read(double now, DriveInputs inputs) {
        // These wheels freeze with the process. Cutting them stands in for the systemd watchdog that stops real ones.
        if (now - sensedAt > Daemon.HANG) {
            plant.cut();
        }

        sensedAt = now;
        plant.read(now, inputs);
    }

    @Override
    public void follow(DriveCommand command) {
        plant.follow(command);
    }

    @Override
    public void cut() {
        plant.cut();
    }

    @Override
    public void close() {
        if (publisher != null) {
            publisher.close();
        }
        if (lidar != null) {
            lidar.close();
        }
    }
}
