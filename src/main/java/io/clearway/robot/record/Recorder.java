package io.clearway.robot.record;

import io.clearway.core.input.Text;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Code;
import io.clearway.robot.io.Reason;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.mission.Mailbox;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.mission.Report;
import io.clearway.robot.setup.RobotSetup;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The flight recorder. Its owner calls {@link #step} often, on a thread that may wait for a disk. If it falls behind or
 * the disk fails, ticks are dropped and a new file begins; the robot notices nothing but a notice.
 */
public final class Recorder implements AutoCloseable {
    /** Seconds before and after a fault or a stop whose files are kept longest. */
    private static final double AROUND_INCIDENT = 30;
    /** Seconds between tries after the disk has failed. */
    private static final double RETRY_PERIOD = 30;
    /** Notes that may wait for the disk. Half of the room is kept for events. */
    private static final int MAX_NOTES = 512;

    private enum Notice implements Code {
        NOT_RECORDING,
        RECORDING_AGAIN
    }

    /** What the supervisor has told, for the open file. */
    private record Note(double time, boolean incident, Consumer<RecordingFile> write) {}

    private final RobotSetup setup;
    private final Clock clock;
    private final Archive archive;
    private final Mailbox mailbox;
    private final Journal journal;
    private final BlockingQueue<Note> notes = new ArrayBlockingQueue<>(MAX_NOTES);
    private final ValueCodec codec = new ValueCodec();
    private @Nullable RecordingFile file;
    private @Nullable Throwable failure;
    private double retryAt = Double.NEGATIVE_INFINITY;
    private double incidentAt = Double.NEGATIVE_INFINITY;

    /** Begins with the robot's next tick. */
    public Recorder(Robot robot, Clock clock, Archive archive) {
        this.clock = clock;
        this.archive = archive;
        setup = robot.setup();
        mailbox = robot.supervisor().mailbox();
        journal = new Journal(setup);
        robot.supervisor().addObserver(new Listener());
        robot.lookout()
                .ifPresent(lookout -> SightTap.attach(lookout, setup.lidar().orElseThrow(), this::noteIfRoom));
        robot.control().showTo(journal);
    }

    private void noteIfRoom(double time, Consumer<RecordingFile> write) {
        if (notes.size() < MAX_NOTES / 2) {
            notes.offer(new Note(time, false, write));
        }
    }

    private final class Listener implements Observer {
        @Override
        public void event(Event event) {
            double now = clock.now();
            notes.offer(new Note(
                    now, event.isTrouble() && event.type() != Event.Type.REFUSED, open -> open.event(event, now)));
        }

        @Override
        public void report(Report report) {
            noteIfRoom(report.time(), open -> open.report(report));
        }
    }

    /** Writes all that is waiting. */
    public synchronized void step() {
        for (Optional<Journal.Entry> next = journal.peek(); next.isPresent(); next = journal.peek()) {
            Journal.Entry entry = next.get();
            attempt(() -> write(entry));
            journal.done(entry);
        }
        attempt(() -> writeNotesBefore(Double.POSITIVE_INFINITY));
        if (file == null ? clock.now() >= retryAt : journal.broken() || file.hasGrown(archive.fileBytes())) {
            journal.requestCheckpoint();
        }
    }

    private void write(Journal.Entry entry) throws IOException {
        writeNotesBefore(entry.now);
        if (entry.checkpointed) {
            finishFile();
            RecordingFile next = new RecordingFile(archive.begin(), codec, entry.now, clock.wall() - clock.now());
            file = next;
            next.open(new Opening(setup, journal.checkpoint()));
            if (entry.now - incidentAt < AROUND_INCIDENT) {
                archive.keep(false);
            }
            if (failure != null) {
                failure = null;
                tell(Notice.RECORDING_AGAIN.because("the recorder works again"));
            }
        }
        if (file != null) {
            file.tick(entry);
        }
    }

    private void writeNotesBefore(double time) throws IOException {
        RecordingFile open = file;
        if (open == null) {
            // Before the first file they wait for it.
            if (failure != null) {
                notes.clear();
            }
            return;
        }
        while (!notes.isEmpty() && notes.element().time < time) {
            Note note = notes.remove();
            note.write.accept(open);
            if (note.incident) {
                incidentAt = note.time;
                archive.keep(note.time - open.beganAt < AROUND_INCIDENT);
                open.flush();
            }
        }
    }

    private void finishFile() throws IOException {
        try (RecordingFile ended = file) {
            file = null;
            if (ended != null) {
                ended.finish();
            }
        }
    }

    private interface DiskWork {
        void run() throws IOException;
    }

    private void attempt(DiskWork work) {
        try {
            work.run();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            abandonFile(e);
            retryAt = clock.now() + RETRY_PERIOD;
            if (failure == null) {
                tell(Notice.NOT_RECORDING.because("not recording: "
                        + Text.oneLine(
                                e.getClass() == IOException.class ? String.valueOf(e.getMessage()) : e.toString())));
            }
            failure = e;
        }
    }

    private void abandonFile(Throwable cause) {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            cause.addSuppressed(e);
        }
        file = null;
    }

    private void tell(Reason why) {
        mailbox.post(new Mail.Announce(Event.Type.NOTICE, "", why));
    }

    /** Why it is not recording. */
    public synchronized Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public synchronized void close() {
        step();
        attempt(this::finishFile);
    }
}
