package io.clearway.adapter.realtime;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.Failure;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Tells systemd that the service is ready and alive. Without a socket it does nothing. */
public final class SystemdNotifier {
    private static final short AF_UNIX = 1;
    private static final int DATAGRAM_CLOSE_ON_EXEC = 2 | 0x80000;
    private static final int DONT_WAIT = 0x40;
    private static final byte[] ALIVE = "WATCHDOG=1".getBytes(US_ASCII);

    private final int socket;

    /** @param path the value of NOTIFY_SOCKET */
    public SystemdNotifier(@Nullable String path) {
        if (path == null || path.isEmpty()) {
            socket = -1;
            return;
        }
        // A leading @ names an abstract socket.
        byte[] name = path.replaceFirst("^@", "\0").getBytes(UTF_8);
        byte[] address = ByteBuffer.allocate(2 + name.length)
                .order(ByteOrder.nativeOrder())
                .putShort(AF_UNIX)
                .put(name)
                .array();
        socket = Libc.socket(AF_UNIX, DATAGRAM_CLOSE_ON_EXEC, 0);
        if (socket < 0 || Libc.connect(socket, address, address.length) != 0) {
            throw new Failure("cannot reach systemd at NOTIFY_SOCKET=" + path);
        }
    }

    public void ready() {
        send("READY=1".getBytes(US_ASCII));
    }

    public void stopping() {
        send("STOPPING=1".getBytes(US_ASCII));
    }

    void alive() {
        send(ALIVE);
    }

    private void send(byte[] message) {
        if (socket >= 0) {
            Libc.send(socket, message, message.length, DONT_WAIT);
        }
    }
}
