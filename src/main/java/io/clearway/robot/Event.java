package io.clearway.robot;

import io.clearway.core.input.Text;
import java.util.Locale;

/**
 * A command's fate, a fault, or something else worth telling.
 *
 * @param id the goal's id, or ""
 */
public record Event(String robot, Type type, String id, String reason) {
    public enum Type {
        ACCEPTED,
        REFUSED,
        ARRIVED,
        FAILED,
        CANCELLED,
        FAULT,
        ESTOP,
        RESET,
        NOTICE
    }

    public String typeName() {
        return type.name().toLowerCase(Locale.ROOT);
    }

    /** One line for a log or a terminal. */
    public String line() {
        return Text.oneLine(
                robot + ": " + typeName() + (id.isEmpty() ? "" : " " + id) + (reason.isEmpty() ? "" : ": " + reason));
    }
}
