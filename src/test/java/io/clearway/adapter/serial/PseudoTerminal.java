package io.clearway.adapter.serial;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.file.Path;
import java.util.Arrays;

/** The device's end of a serial line. Closing it pulls the plug. */
public final class PseudoTerminal implements AutoCloseable {
    private static final int READ_WRITE_NO_CONTROL_NO_WAIT_CLOSE_ON_EXEC = 0x2 | 0x100 | 0x800 | 0x80000;
    private static final C LIBC = Native.load(Platform.C_LIBRARY_NAME, C.class);

    public interface C extends Library {
        int posix_openpt(int flags);

        int unlockpt(int file);

        String ptsname(int file);

        long read(int file, byte[] into, long length);

        long write(int file, byte[] bytes, long length);

        int close(int file);
    }

    private final int file = LIBC.posix_openpt(READ_WRITE_NO_CONTROL_NO_WAIT_CLOSE_ON_EXEC);
    private final Path path;
    private boolean closed;

    public PseudoTerminal() {
        assertThat(LIBC.unlockpt(file)).isZero();
        path = Path.of(LIBC.ptsname(file));
    }

    /** The port that the program opens. */
    public Path path() {
        return path;
    }

    /** What the program has written since the last call. It does not wait. */
    public byte[] read() {
        byte[] bytes = new byte[4096];
        return Arrays.copyOf(bytes, (int) Math.max(0, LIBC.read(file, bytes, bytes.length)));
    }

    public void write(byte[] bytes) {
        LIBC.write(file, bytes, bytes.length);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            LIBC.close(file);
        }
    }
}
