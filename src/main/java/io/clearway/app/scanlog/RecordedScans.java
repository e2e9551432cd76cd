package io.clearway.app.scanlog;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.Returns;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.loop.TickInputs;
import io.clearway.robot.record.Opening;
import io.clearway.robot.record.Recordings;
import io.clearway.robot.record.ScanPicture;
import io.clearway.robot.setup.RobotSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scans of a flight recording, or of a folder with the files of one run. */
final class RecordedScans implements ScanLog {
    static final String SUFFIX = ".mcap";

    /** Metres plus radians between two scans. A restart of the daemon, which zeroes the odometry, shows as more. */
    private static final double LONGEST_STEP = 3;

    private final Path path;

    RecordedScans(Path path) {
        this.path = path;
    }

    @Override
    public Odometry odometry() {
        return Odometry.WHEELS;
    }

    @Override
    public void read(Consumer<Entry> each) {
        List<Path> files = files();
        Reader reader = new Reader(each);
        for (int i = 0; i < files.size(); i++) {
            reader.done = (double) i / files.size();
            Recordings.read(files.get(i), reader);
        }
        if (reader.last == null) {
            throw new BadInput(path + ": has no scans; give a recording of a robot with a lidar, or a folder of them");
        }
    }

    /** The recorder numbers its files. */
    private List<Path> files() {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> all = Files.list(path)) {
            return all.filter(file -> file.toString().endsWith(SUFFIX)).sorted().toList();
        } catch (IOException e) {
            throw new BadInput(path + ": cannot list it: " + Text.oneLine(e.toString()), e);
        }
    }

    private static final class Reader implements Recordings.Listener {
        private final Scan scan = new Scan();
        private final Consumer<Entry> each;
        private @Nullable RobotSetup setup;
        private @Nullable Pose last;
        private double done;

        Reader(Consumer<Entry> each) {
            this.each = each;
        }

        @Override
        public void opened(Opening opening) {
            setup = opening.setup();
        }

        @Override
        public void tick(TickInputs inputs, DriveCommand recorded) {}

        @Override
        public void message(String topic, double unixTime, byte[] json) {
            if (setup == null || !topic.equals(ScanPicture.TOPIC)) {
                return;
            }
            Pose odometry = ScanPicture.read(json, scan);
            Pose step = Odometry.step(last == null ? odometry : last, odometry);
            if (Odometry.size(step) > LONGEST_STEP) {
                throw new BadInput("its odometry jumps, as after a restart or a gap; use the files of one run");
            }
            last = odometry;
            Pose mount = setup.lidar().orElseThrow().mount();
            Returns returns = Returns.of(
                    scan, time -> mount, Returns.Region.of(setup.spec().body()));
            each.accept(new Entry(unixTime, step, returns, done));
        }
    }
}
