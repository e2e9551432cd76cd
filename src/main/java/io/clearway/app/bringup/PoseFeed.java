package io.clearway.app.bringup;

import io.clearway.adapter.mqtt.Session;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.app.calibrate.PoseSource;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.navigate.locate.Fix;
import io.clearway.robot.protocol.PoseFormat;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.protocol.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A robot's poses and emergency stops as they come from the broker, for checks and calibration. */
public final class PoseFeed implements PoseSource, AutoCloseable {
    private final Session session;
    private final BlockingQueue<Fix> fixes = new LinkedBlockingQueue<>(10_000);
    private volatile boolean stopped;
    private volatile String complaint = "";

    public PoseFeed(RobotConfig config, SystemClock clock) {
        PoseTiming timing = new PoseTiming(clock, config.usesStamps(), config.poseDelay());
        session = new Session(config.broker(), Session.Client.visitor(), (topic, payload, retained) -> {
            if (topic.endsWith("/cmd/estop")) {
                stopped = true;
                return;
            }
            try {
                Field message = Json.parse(payload);
                config.poseFrame().check(message);
                PoseFormat.Stamped measured = PoseFormat.read(message);
                double time = timing.timeOf(measured.stamp());
                if (!retained) {
                    fixes.offer(new Fix(measured.pose(), time, clock.now() - time, timing.believes(measured.stamp())));
                }
            } catch (BadInput e) {
                complaint = String.valueOf(e.getMessage());
            }
        });
        Topics topics = config.topics();
        session.subscribe(List.of(
                topics.of(config.spec().id(), "pose"),
                topics.of(config.spec().id(), "cmd/estop"),
                topics.of(Topics.ALL, "cmd/estop")));
    }

    @Override
    public List<Fix> take() {
        List<Fix> taken = new ArrayList<>();
        fixes.drainTo(taken);
        return taken;
    }

    /** Whether an emergency stop for this robot has come. */
    public boolean stopped() {
        return stopped;
    }

    /** Why the last bad pose was refused, or "". */
    String complaint() {
        return complaint;
    }

    @Override
    public void close() {
        session.close();
    }
}
