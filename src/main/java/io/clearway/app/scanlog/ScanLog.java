package io.clearway.app.scanlog;

import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.Returns;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;

/** Scans with the motion between them. A log is read as it is used, so its length costs no memory. */
public interface ScanLog {
    /**
     * One scan.
     *
     * @param step the odometry's motion since the scan before
     * @param done the share of the log that has been read, or 0 if its length is not known
     */
    record Entry(double time, Pose step, Returns returns, double done) {}

    static ScanLog open(Path file) {
        return Files.isDirectory(file)
                        || file.toString().toLowerCase(Locale.ROOT).endsWith(RecordedScans.SUFFIX)
                ? new RecordedScans(file)
                : new CarmenLog(file);
    }

    Odometry odometry();

    /** Hands over each scan in order, at least one. Damage is a {@code BadInput} that says where and what. */
    void read(Consumer<Entry> each);
}
