package io.clearway.adapter.serial;

import io.clearway.robot.io.Clock;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;

/** Splits what a serial line brings into lines of text. */
final class LineReader {
    /** Noise has no line ends, so it is cut into pieces of this many characters. */
    private static final int LONGEST = 40;

    private final Clock clock;
    private final byte[] bytes = new byte[256];
    private final StringBuilder partial = new StringBuilder();
    private final Queue<String> lines = new ArrayDeque<>();

    LineReader(Clock clock) {
        this.clock = clock;
    }

    /** The next line that is not empty. It reads at least once if it has none, and not again after the deadline. */
    Optional<String> next(SerialLine line, double deadline) throws IOException {
        for (boolean first = true; lines.isEmpty() && (first || clock.now() < deadline); first = false) {
            add(bytes, line.read(bytes));
        }
        return poll();
    }

    void add(byte[] more, int length) {
        for (int i = 0; i < length; i++) {
            boolean ends = more[i] == '\r' || more[i] == '\n';
            if (!ends) {
                partial.append(more[i] >= ' ' && more[i] <= '~' ? (char) more[i] : '?');
            }
            if (ends ? !partial.isEmpty() : partial.length() == LONGEST) {
                lines.add(partial.toString().strip());
                partial.setLength(0);
            }
        }
    }

    Optional<String> poll() {
        return Optional.ofNullable(lines.poll());
    }

    /** Forgets all that has arrived. */
    void discard(SerialLine line) throws IOException {
        line.discardInput();
        partial.setLength(0);
        lines.clear();
    }
}
