package io.clearway.navigate.drive;

/** What the encoders say about a wheel that is being driven. */
public enum WheelFault {
    NONE,
    STALLED,
    WRONG_WAY
}
