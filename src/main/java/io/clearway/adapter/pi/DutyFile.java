package io.clearway.adapter.pi;

import io.clearway.core.model.State;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/** A PWM channel's duty_cycle file, kept open: Pi4J's own write opens eight files and interrupts the output. */
final class DutyFile implements AutoCloseable {
    private static final byte[] ZERO = {'0', '\n'};

    private final Path channel;
    private final RandomAccessFile file;
    /** A second handle, so that a cut never shares a file position with a write that hangs. */
    private final RandomAccessFile emergency;

    private final long periodNanos;
    private final byte[] digits = new byte[21];

    DutyFile(Path channel) throws IOException {
        this.channel = channel;
        periodNanos = Long.parseLong(Files.readString(channel.resolve("period")).strip());
        file = new RandomAccessFile(channel.resolve("duty_cycle").toFile(), "rw");
        emergency = new RandomAccessFile(channel.resolve("duty_cycle").toFile(), "rw");
    }

    /** The channel's folder. */
    Path channel() {
        return channel;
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

    /** Returns whether it worked. If not, the next write meets the same error, and reports it. */
    boolean zero() {
        try {
            emergency.seek(0);
            emergency.write(ZERO);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
        emergency.close();
    }
}
