package io.clearway.adapter.serial;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a device on a thread of its own, and opens its port again whenever that fails. */
public final class SerialLink implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SerialLink.class);
    private static final long RETRY_NANOS = 250_000_000;
    /** Time for a few reads and a goodbye. A thread that is stuck for longer is left behind. */
    private static final long CLOSE_WAIT_MILLIS = 1000;

    /** Closing a port throws away what the other end has not taken yet. */
    private static final long GOODBYE_MILLIS = 50;

    /** A device's protocol. Each method runs on the link's thread; an exception closes the port and starts anew. */
    public interface Device {
        /** The port has just been opened. */
        default void opened(SerialLine line) throws IOException {}

        /** Does a little work, such as one read. It is called again and again. */
        void serve(SerialLine line) throws IOException;

        /** The link is being closed in order, and the port is still open. */
        default void closing(SerialLine line) throws IOException {}

        /** The port could not be opened, or has failed. */
        void lost(String reason);
    }

    private final Thread thread;
    private volatile boolean closed;

    /** @param name for the thread and the log, such as "lidar" */
    public SerialLink(String name, Path port, int baud, Device device) {
        thread = new Thread(() -> keepServing(name, port, baud, device), name);
        thread.setDaemon(true);
        thread.start();
    }

    private void keepServing(String name, Path port, int baud, Device device) {
        String logged = "";
        while (!closed) {
            try (SerialLine line = SerialLine.open(port, baud)) {
                device.opened(line);
                while (!closed) {
                    device.serve(line);
                }
                device.closing(line);
                Thread.sleep(GOODBYE_MILLIS);
            } catch (InterruptedException e) {
                return;
            } catch (IOException | RuntimeException e) {
                String reason = e instanceof IOException ? String.valueOf(e.getMessage()) : e.toString();
                device.lost(reason);
                if (!reason.equals(logged)) {
                    LOG.warn("No {}: {}", name, reason);
                }
                logged = reason;
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        try {
            thread.join(CLOSE_WAIT_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
