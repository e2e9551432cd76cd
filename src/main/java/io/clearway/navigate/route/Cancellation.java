package io.clearway.navigate.route;

import java.util.concurrent.CancellationException;

/** Lets another thread end a search, by interrupting the one that runs it. */
final class Cancellation {
    private Cancellation() {}

    /** Every loop that can run long calls this. The interrupt flag stays set, for the thread's owner to clear. */
    static void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the route search was cancelled");
        }
    }
}
