package io.clearway.app.live;

import io.clearway.adapter.lidar.SerialLidar;
import io.clearway.adapter.serial.SerialLink;
import io.clearway.app.config.LidarConfig;
import io.clearway.core.scan.Scan;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Code;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.protocol.ScanMessages;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Feeds a robot the scans of a real lidar, from its serial port or from the broker. */
final class LidarHookup implements AutoCloseable {
    private enum Notice implements Code {
        LIDAR_PORT
    }

    private final Robot robot;
    private final Optional<SerialLink> link;
    /** The trouble that was last told of, if no scan has come since. It belongs to the port's thread. */
    private @Nullable String announced;

    /** Make it before the robot connects to its broker. */
    LidarHookup(LidarConfig config, Robot robot, Clock clock) {
        this.robot = robot;
        link = config.port().map(port -> new SerialLidar(port, clock::now, this::pass, this::announce).start());
        if (link.isEmpty()) {
            ScanMessages messages = new ScanMessages(clock, config.usesStamps(), robot::see);
            robot.inbox().listen(ScanMessages.SUBJECT, messages::receive);
        }
    }

    private void pass(Scan scan) {
        announced = null;
        robot.see(scan);
    }

    private void announce(String trouble) {
        if (!trouble.equals(announced)) {
            announced = trouble;
            robot.supervisor()
                    .mailbox()
                    .post(new Mail.Announce(Event.Type.NOTICE, "", Notice.LIDAR_PORT.because(trouble)));
        }
    }

    @Override
    public void close() {
        link.ifPresent(SerialLink::close);
    }
}
