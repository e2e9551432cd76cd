package io.clearway.adapter.disk;

import io.clearway.robot.record.Archive;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** An archive of one file that never ends, on a stream that the caller owns. */
public record SingleFile(OutputStream out) implements Archive {
    @Override
    public OutputStream begin() {
        return new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public long fileBytes() {
        return Long.MAX_VALUE;
    }

    @Override
    public void keep(boolean previousToo) {}
}
