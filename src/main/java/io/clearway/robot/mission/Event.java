package io.clearway.robot.mission;

import io.clearway.core.input.Text;
import io.clearway.robot.io.Reason;
import java.util.Locale;

/**
 * A command's fate, a fault, or something else worth telling.
 *
 * @param id the goal's id, which is empty for an event about no goal
 */
public record Event(String robot, Type type, String id, Reason why) {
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

    public String reason() {
        return why.sentence();
    }

    public String typeName() {
        return type.name().toLowerCase(Locale.ROOT);
    }

    /** Whether something went wrong. */
    public boolean isTrouble() {
        return type == Type.FAULT || type == Type.ESTOP || type == Type.FAILED || type == Type.REFUSED;
    }

    /** One line for a log or a terminal. */
    public String line() {
        return Text.oneLine(robot + ": " + typeName() + (id.isEmpty() ? "" : " " + id)
                + (reason().isEmpty() ? "" : ": " + reason()));
    }
}
