package io.clearway.app.bringup;

import io.clearway.core.input.Text;

/** The result of one check. A failure or a warning comes with its fix. */
public record Finding(Level level, String subject, String seen, String fix) {
    public enum Level {
        OK,
        WARN,
        FAIL
    }

    static Finding ok(String subject, String seen) {
        return new Finding(Level.OK, subject, seen, "");
    }

    static Finding warn(String subject, String seen, String fix) {
        return new Finding(Level.WARN, subject, seen, fix);
    }

    static Finding fail(String subject, String seen, String fix) {
        return new Finding(Level.FAIL, subject, seen, fix);
    }

    public String text() {
        return Text.format("%-4s  %-12s %s", level == Level.OK ? "ok" : level, subject, Text.oneLine(seen))
                + (fix.isEmpty() ? "" : "\n      fix: " + fix);
    }
}
