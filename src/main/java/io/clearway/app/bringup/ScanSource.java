package io.clearway.app.bringup;

import io.clearway.adapter.lidar.SerialLidar;
import io.clearway.adapter.mqtt.Session;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.serial.SerialLink;
import io.clearway.app.config.LidarConfig;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.scan.Scan;
import io.clearway.robot.protocol.ScanMessages;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** A config's lidar, on its port or behind the broker, for a command that looks at its scans one by one. */
public final class ScanSource implements AutoCloseable {
    /** Long enough for a lidar to spin up, or for its driver to say why it has not. */
    private static final long WAIT_SECONDS = 7;

    private static final int CAPACITY = 32;

    private final BlockingQueue<Scan> scans = new ArrayBlockingQueue<>(CAPACITY);
    private final Optional<SerialLidar> driver;
    private final Runnable closer;
    private volatile String trouble = "no scans come; check the lidar";

    public ScanSource(RobotConfig config, LidarConfig lidar) {
        SystemClock clock = new SystemClock();
        driver = lidar.port().map(port -> new SerialLidar(port, clock::now, this::keep, why -> trouble = why));
        if (driver.isPresent()) {
            SerialLink link = driver.get().start();
            closer = link::close;
        } else {
            closer = subscribe(config, new ScanMessages(clock, lidar.usesStamps(), this::keep));
        }
    }

    private Runnable subscribe(RobotConfig config, ScanMessages messages) {
        String topic = config.topics().of(config.spec().id(), ScanMessages.SUBJECT);
        trouble = "no scans come on " + topic + "; start what publishes them, and check the broker's access rules";
        try {
            Session session = new Session(config.broker(), Session.Client.visitor(), (from, payload, retained) -> {
                try {
                    messages.receive(payload, retained);
                } catch (BadInput e) {
                    trouble = "the scans on " + topic + " are refused; " + e.getMessage();
                }
            });
            session.subscribe(List.of(topic));
            return session::close;
        } catch (Failure e) {
            trouble = "no scans come; first mend the connection to the broker";
            return () -> {};
        }
    }

    private void keep(Scan lent) {
        Scan copy = new Scan();
        copy.copyFrom(lent);
        scans.offer(copy);
    }

    /** Waits for the next scan. If none comes, {@link #trouble} says why. */
    public Optional<Scan> next() {
        try {
            return Optional.ofNullable(scans.poll(WAIT_SECONDS, TimeUnit.SECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }

    String trouble() {
        return trouble;
    }

    /** The share of a serial line's bytes that belonged to no sound packet. */
    Optional<Double> damagedShare() {
        return driver.map(SerialLidar::counts)
                .map(counts -> counts.skippedBytes() / (double) (counts.skippedBytes() + counts.soundBytes()));
    }

    @Override
    public void close() {
        closer.run();
    }
}
