package io.clearway.adapter.realtime;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * What a control thread asks of Linux. Where it is refused, the robot runs all the same, and {@code warnings} hears.
 *
 * @param priority for SCHED_FIFO, or 0 to stay an ordinary thread
 * @param cpu the processor to stay on, or -1 for any
 * @param ownsProcess whether this robot is the only one in its process, and so may lock and collect its memory
 */
public record Scheduling(int priority, int cpu, boolean ownsProcess, Consumer<String> warnings) {
    public static final int DEFAULT_PRIORITY = 50;
    private static final int SCHED_FIFO = 1;
    /** Children, such as compiler threads, must not inherit the priority. */
    private static final int RESET_ON_FORK = 0x40000000;
    /** MCL_CURRENT, MCL_FUTURE and MCL_ONFAULT: without the last, every reserved page would become resident. */
    private static final int LOCK_AS_USED = 1 | 2 | 4;

    /** Applies to the calling thread, {@code above} steps over the configured priority. */
    public void applyToThread(int above) {
        if (priority > 0
                && !succeeds(() -> Libc.sched_setscheduler(
                        0, SCHED_FIFO | RESET_ON_FORK, new int[] {Math.min(99, priority + above)}))
                && above == 0) {
            warnings.accept("no real-time priority; the systemd unit grants it (LimitRTPRIO)");
        }
        if (cpu >= 0 && above == 0 && !succeeds(() -> Libc.sched_setaffinity(0, Long.BYTES, new long[] {1L << cpu}))) {
            warnings.accept("cannot keep the control thread on processor " + cpu + "; check loop.cpu");
        }
    }

    /**
     * Puts the calling thread before all ordinary ones, where that is allowed. It is for the threads that serve a base:
     * on a busy machine their lateness would pass for a stalled wheel.
     */
    public static void raiseThisThread() {
        succeeds(() -> Libc.sched_setscheduler(0, SCHED_FIFO | RESET_ON_FORK, new int[] {1}));
    }

    /** Lets the calling thread yield to the supervisor and the network, but not starve beside a browser or a SLAM node. */
    public static void lowerThisThread() {
        succeeds(() -> Libc.nice(3));
    }

    void applyToProcess() {
        if (ownsProcess && !(mayLockAll() && succeeds(() -> Libc.mlockall(LOCK_AS_USED)))) {
            warnings.accept("memory is not locked; the systemd unit allows it (LimitMEMLOCK)");
        }
    }

    /** Under a finite limit, locking could succeed now and make a later allocation fail. */
    private static boolean mayLockAll() {
        try {
            return "root".equals(System.getProperty("user.name"))
                    || Files.readAllLines(Path.of("/proc/self/limits")).stream()
                            .anyMatch(line -> line.matches("Max locked memory\\s+unlimited.*"));
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean succeeds(java.util.function.IntSupplier call) {
        try {
            return Platform.isLinux() && call.getAsInt() == 0;
        } catch (LinkageError e) {
            return false;
        }
    }
}
