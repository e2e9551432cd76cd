package io.clearway.robot.record;

import java.io.IOException;
import java.io.OutputStream;

/** The port to where recordings are kept. */
public interface Archive {
    /** Begins a file. Flushing the stream makes it last through a power cut. */
    OutputStream begin() throws IOException;

    /** The bytes of ticks and messages after which the next file should begin. */
    long fileBytes();

    /** Something went wrong for the robot: keep the open file longest, and if asked, the one before it too. */
    void keep(boolean previousToo) throws IOException;
}
