package io.clearway.api;

/** There is no way to the goal; the message says why. */
public final class NoRouteException extends Exception {
    private static final long serialVersionUID = 1L;

    NoRouteException(String reason) {
        super(reason);
    }
}
