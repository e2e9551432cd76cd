package io.clearway.app.scanlog;

import io.clearway.app.config.TextFile;
import io.clearway.core.input.BadInput;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** The lines of a text file of any length, which may be gzipped. */
final class LogLines implements AutoCloseable {
    /** Characters: several times the longest scan. */
    private static final int LONGEST_LINE = 200_000;

    private static final int BUFFER = 1 << 16;

    private final Path file;
    private final long length;
    private final Reader reader;
    private final char[] buffer = new char[BUFFER];
    private final StringBuilder line = new StringBuilder();
    private long bytesRead;
    private int at;
    private int end;
    private long number;
    private boolean afterReturn;
    private boolean ended;

    LogLines(Path file) throws IOException {
        this.file = file;
        length = Files.isRegularFile(file) ? Files.size(file) : 0;
        InputStream in = new BufferedInputStream(new Counted(Files.newInputStream(file)), BUFFER);
        try {
            byte[] head = peek(in);
            if (head.length > 1 && ((head[0] & 0xFF) | (head[1] & 0xFF) << 8) == GZIPInputStream.GZIP_MAGIC) {
                in = new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER);
            }
            Charset encoding = TextFile.encoding(peek(in));
            reader = new InputStreamReader(in, encoding);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private static byte[] peek(InputStream in) throws IOException {
        in.mark(Integer.BYTES);
        byte[] head = in.readNBytes(Integer.BYTES);
        in.reset();
        return head;
    }

    private final class Counted extends FilterInputStream {
        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int most) throws IOException {
            int count = super.read(into, offset, most);
            bytesRead += Math.max(0, count);
            return count;
        }

        /** A pipe cannot say. */
        @Override
        public int available() {
            return (int) Math.max(0, Math.min(BUFFER, length - bytesRead));
        }
    }

    Optional<String> next() {
        line.setLength(0);
        number++;
        while (at < end || fill()) {
            char next = buffer[at++];
            boolean secondHalf = afterReturn && next == '\n';
            afterReturn = next == '\r';
            if (afterReturn || (next == '\n' && !secondHalf)) {
                return Optional.of(line.toString());
            }
            if (!secondHalf && next != '\uFEFF' && line.append(next).length() > LONGEST_LINE) {
                throw bad("the line is over " + LONGEST_LINE + " characters long, so this is no CARMEN log");
            }
        }
        ended = true;
        return line.length() == 0 ? Optional.empty() : Optional.of(line.toString());
    }

    private boolean fill() {
        try {
            at = 0;
            end = reader.read(buffer);
            return end > 0;
        } catch (IOException e) {
            throw bad(
                    e instanceof EOFException
                            ? "the compressed file is cut short; unpack what there is with zcat, and delete the last line"
                            : "cannot read on: " + TextFile.why(e));
        }
    }

    /** Whether the file ended in the middle of the last line. */
    boolean endedEarly() {
        return ended;
    }

    double done() {
        return length == 0 ? 0 : Math.min(1, (double) bytesRead / length);
    }

    BadInput bad(String cause) {
        return new BadInput(file + ":" + number + ": " + cause);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
