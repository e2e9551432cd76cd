package io.clearway.robot.io;

/** The port to time. */
public interface Clock {
    /** Seconds on a clock that never jumps. */
    double now();

    /** Seconds since 1970, used only to read the stamps of poses and to stamp what is published. */
    double wall();
}
