package io.clearway.app.live;

import io.clearway.adapter.disk.RecordingFolder;
import io.clearway.core.input.Text;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.record.Recorder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A daemon's flight recorder, on a thread of its own. */
public final class LiveRecorder implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveRecorder.class);
    /** Seconds between looks at the journal. */
    private static final double PERIOD = 0.5;
    /** A disk that hangs must not keep the daemon from ending. */
    private static final long CLOSING_MILLIS = 3000;

    private final CountDownLatch closing = new CountDownLatch(1);
    private final Thread thread;

    public LiveRecorder(Robot robot, Clock clock, Path folder, long limitBytes) {
        RecordingFolder archive = new RecordingFolder(folder, limitBytes);
        Recorder recorder = new Recorder(robot, clock, archive);
        thread = new Thread(() -> run(recorder, archive), "recorder");
        thread.setDaemon(true);
        thread.start();
        LOG.info("Recording to {}", Text.oneLine(folder.toString()));
    }

    private void run(Recorder recorder, RecordingFolder archive) {
        try (archive;
                recorder) {
            while (!closing.await((long) (PERIOD * 1e3), TimeUnit.MILLISECONDS)) {
                recorder.step();
            }
        } catch (IOException | InterruptedException e) {
            LOG.warn("The recorder did not end cleanly: {}", e.toString());
        }
    }

    @Override
    public void close() {
        closing.countDown();
        try {
            thread.join(CLOSING_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
