package io.clearway.app.cli;

import io.clearway.adapter.sim.Recording;
import io.clearway.core.input.Text;
import java.io.PrintWriter;
import java.util.function.Supplier;

/** A progress line on stderr: rewritten in place on a terminal, and a line every few seconds elsewhere. */
final class Progress {
    private static final String ERASE = "\r\033[K";

    private final PrintWriter err;
    private final boolean terminal = Boolean.getBoolean("clearway.terminal");
    private long dueAt = System.nanoTime() + (terminal ? 0 : 2_000_000_000L);

    Progress(PrintWriter err) {
        this.err = err;
    }

    void show(Recording recording) {
        show(() -> {
            double left = recording.tracks().stream()
                    .mapToDouble(track -> track.entry().goal().distanceFrom(track.state(track.size() - 1)))
                    .max()
                    .orElse(0);
            return Text.format(
                    "%6.1f s  %d of %d arrived, farthest %.2f m from its goal",
                    recording.time(), recording.arrivals(), recording.tracks().size(), left);
        });
    }

    void show(Supplier<String> line) {
        if (System.nanoTime() >= dueAt) {
            dueAt = System.nanoTime() + (terminal ? 100_000_000L : 5_000_000_000L);
            err.print(terminal ? ERASE + line.get() : line.get() + "\n");
            err.flush();
        }
    }

    void note(String line) {
        err.println((terminal ? ERASE : "") + line);
    }

    void clear() {
        err.print(terminal ? ERASE : "");
        err.flush();
    }
}
