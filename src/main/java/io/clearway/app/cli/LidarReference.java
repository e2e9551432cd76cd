package io.clearway.app.cli;

import io.clearway.adapter.lidar.SerialLidar;
import io.clearway.adapter.mqtt.Session;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.serial.SerialLink;
import io.clearway.app.calibrate.LidarPoses;
import io.clearway.app.calibrate.PoseSource;
import io.clearway.app.config.LidarConfig;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.scan.Scan;
import io.clearway.robot.protocol.ScanMessages;
import java.util.List;

/** A robot's lidar, opened as the only reference of its calibration. */
final class LidarReference implements PoseSource, AutoCloseable {
    /** Seconds for a lidar to spin up, and for a slow board to match its first scans. */
    private static final double PATIENCE = 15;

    private final LidarPoses poses;
    private final Runnable hangUp;
    private volatile String trouble = "no scans arrive";

    LidarReference(RobotConfig config, SystemClock clock) {
        LidarConfig lidar = config.lidar().orElseThrow();
        poses = new LidarPoses(lidar.settings().mount(), config.spec().body(), clock);
        if (lidar.port().isPresent()) {
            SerialLink link = new SerialLidar(lidar.port().get(), clock::now, this::see, why -> trouble = why).start();
            hangUp = link::close;
        } else {
            Session session = subscribe(config, new ScanMessages(clock, lidar.usesStamps(), this::see));
            hangUp = session::close;
        }
        if (!clock.await(() -> !poses.take().isEmpty(), PATIENCE)) {
            close();
            throw new Failure("the lidar gives no poses: " + trouble + "; nothing was moved or saved");
        }
    }

    private void see(Scan scan) {
        trouble = "it must see walls or furniture in two directions, so move the robot to a room or a corner";
        poses.see(scan);
    }

    private Session subscribe(RobotConfig config, ScanMessages messages) {
        Session session = new Session(config.broker(), Session.Client.visitor(), (topic, payload, retained) -> {
            try {
                messages.receive(payload, retained);
            } catch (BadInput e) {
                trouble = String.valueOf(e.getMessage());
            }
        });
        session.subscribe(List.of(config.topics().of(config.spec().id(), ScanMessages.SUBJECT)));
        return session;
    }

    @Override
    public List<Fix> take() {
        return poses.take();
    }

    @Override
    public void close() {
        hangUp.run();
        poses.close();
    }
}
