package io.clearway.robot.io;

import java.util.List;

/** Why the motors are off until a reset. */
public enum Fault implements Code {
    NONE(""),
    STOP_MESSAGE("emergency stop by message"),
    STOP_PIN("the emergency-stop switch is open"),
    OVERRUNS("the control loop keeps missing its deadlines; lower the rate or the horizon, or free the processor"),
    HANG("the control loop hung, and the watchdog cut the motors"),
    SHUT_DOWN("the daemon has stopped"),
    SUPERVISOR_HANG("the supervisor thread hung"),
    EXCEPTION("an internal error; the log has the details"),
    LEFT_STALLED("the left wheel is driven but does not turn; check for a snag, the battery and the encoder"),
    RIGHT_STALLED("the right wheel is driven but does not turn; check for a snag, the battery and the encoder"),
    LEFT_REVERSED("the left wheel turns the wrong way; run 'clearway calibrate'"),
    RIGHT_REVERSED("the right wheel turns the wrong way; run 'clearway calibrate'"),
    POSES_DISAGREE(
            "the poses do not follow the wheels; check for a frozen tracker, and for wheels that slip, stall or turn the wrong way"),
    CRASHED(
            "the daemon was restarted after a crash; check the robot, and if it has only its wheels, put it at its start"),
    BASE_SILENT(
            "the base answers too slowly, or not at all; check its power and its connection with 'clearway doctor'"),
    BASE_GARBLED("the base's answers make no sense; 'clearway doctor' shows them"),
    BASE_UNPLUGGED("the connection to the base is gone; check its cable, or its broker");

    /** A list, because {@code values()} allocates. */
    public static final List<Fault> ALL = List.of(values());

    private final String reason;

    Fault(String reason) {
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }

    public boolean isEmergencyStop() {
        return this == STOP_MESSAGE || this == STOP_PIN;
    }
}
