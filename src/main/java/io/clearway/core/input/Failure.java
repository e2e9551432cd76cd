package io.clearway.core.input;

/** Something outside the program is not as it must be, such as a broker or a device. The message is for the user. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Failure(String message) {
        super(message);
    }

    public Failure(String message, Throwable cause) {
        super(message, cause);
    }
}
