package io.clearway.app.calibrate;

/** A robot under calibration, with nothing known about its directions or its motors. */
public interface Rig {
    /**
     * The encoders at one moment.
     *
     * @param leftTicks counts so far, as is {@code rightTicks}; 0 without encoders
     */
    record Reading(double time, double leftTicks, double rightTicks) {}

    /** Holds these powers, -1 to 1 as wired, for one wheel step. */
    Reading step(double left, double right);

    /** Asks the person at the robot a question of yes or no. */
    boolean ask(String question);
}
