package io.clearway.robot.mission;

import java.util.Locale;

/** What a robot is doing, as dashboards show it. */
public enum Mode {
    IDLE,
    DRIVING,
    WAITING,
    ESTOP,
    FAULT;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
