package io.clearway.adapter.pi;

import io.clearway.core.model.State;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;

/** A PWM channel's duty_cycle file, kept open: Pi4J's own write opens eight files and interrupts the output. */
final class DutyFile implements AutoCloseable {
    private static final byte[] ZERO = {'0', '\n'};

    private final RandomAccessFile file;
    /** A second handle, so that a cut never shares a file position with a write that hangs. */
    private final RandomAccessFile emergency;

    private final long periodNanos;
    private final byte[] digits = new byte[21];

    DutyFile(Path path, long periodNanos) throws IOException {
        this.periodNanos = periodNanos;
        file = new RandomAccessFile(path.toFile(), "rw");
        emergency = new RandomAccessFile(path.toFile(), "rw");
    }

    void write(double share) throws IOException {
        int at = digits.length;
        digits[--at] = '\n';
        long nanos = Math.round(State.clamp(share, 0, 1) * periodNanos);
        do {
            digits[--at] = (byte) ('0' + nanos % 10);
            nanos /= 10;
        } while (nanos > 0);
        file.seek(0);
        file.write(digits, at, digits.length - at);
    }

    void zero() throws IOException {
        emergency.seek(0);
        emergency.write(ZERO);
    }

    @Override
    public void close() throws IOException {
        file.close();
        emergency.close();
    }
}
