package io.clearway.adapter.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Loads jSerialComm, and keeps it from closing the ports under a robot that is still braking. */
final class SerialLibrary {
    private static final String TEMP_PROPERTY = "java.io.tmpdir";
    /** As long as a command may take to stop its robot after a signal. */
    private static final long SHUTDOWN_WAIT_NANOS = 20_000_000_000L;

    private static final long POLL_NANOS = 10_000_000;
    private static final Set<Path> OPEN_PORTS = ConcurrentHashMap.newKeySet();
    private static boolean loaded;

    private SerialLibrary() {}

    /**
     * Left to itself, the library runs whatever it finds under a fixed name in the shared temporary folder. So it is
     * shown a private one, which is removed once the native code is in memory.
     */
    static synchronized void load() throws IOException {
        if (loaded) {
            return;
        }
        String shared = System.getProperty(TEMP_PROPERTY);
        Path folder = Files.createTempDirectory("clearway-serial");
        System.setProperty(TEMP_PROPERTY, folder.toString());
        try {
            SerialPort.addShutdownHook(new Thread(SerialLibrary::awaitClosedPorts, "serial-shutdown"));
            loaded = true;
        } catch (LinkageError e) {
            throw new IOException("the serial library does not load from " + shared + "; is it mounted noexec?", e);
        } finally {
            System.setProperty(TEMP_PROPERTY, shared);
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    /** Notes a port as open, and returns false if this process has it already. */
    static boolean take(Path port) {
        return OPEN_PORTS.add(port);
    }

    static void release(Path port) {
        OPEN_PORTS.remove(port);
    }

    private static void awaitClosedPorts() {
        long began = System.nanoTime();
        while (!OPEN_PORTS.isEmpty() && System.nanoTime() - began < SHUTDOWN_WAIT_NANOS) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
