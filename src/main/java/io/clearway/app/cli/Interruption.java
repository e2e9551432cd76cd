package io.clearway.app.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and Ctrl-C into a request, and holds the JVM until the command has stopped what it runs. */
final class Interruption implements AutoCloseable {
    private static final long PATIENCE_SECONDS = 20;

    private final CompletableFuture<String> requested = new CompletableFuture<>();
    private final CountDownLatch finished = new CountDownLatch(1);
    private volatile int exitCode = Main.FAILED;

    Interruption() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (finished.getCount() > 0) {
                requested.complete("");
                try {
                    finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                }
                // The JVM's own code for a signal would make an orderly stop look like a crash.
                Runtime.getRuntime().halt(exitCode);
            }
        }));
    }

    CompletableFuture<String> requested() {
        return requested;
    }

    /** Sets the code to exit with if a signal is what ends the command, and returns it. */
    int exitWith(int code) {
        exitCode = code;
        return code;
    }

    @Override
    public void close() {
        finished.countDown();
    }
}
