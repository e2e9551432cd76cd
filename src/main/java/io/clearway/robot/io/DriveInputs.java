package io.clearway.robot.io;

import io.clearway.core.model.State;
import io.clearway.core.model.Tape;

/** What a drive reports in one wheel step. A drive leaves alone what it does not have. */
public final class DriveInputs implements Tape.Content {
    /** The distance that each wheel has rolled in all, at its nominal size. */
    public double leftTravel;

    public double rightTravel;
    /** Whether a wired emergency stop is pressed, or its wire is broken. */
    public boolean stopPressed;
    /** What keeps the drive itself from working. */
    public Fault fault = Fault.NONE;
    /** The pose of a simulated 3-D robot, which has no wheels, laid out as a state. */
    public final double[] pose = new double[State.POSE_SIZE];

    @Override
    public void transfer(Tape tape) {
        leftTravel = tape.of(leftTravel);
        rightTravel = tape.of(rightTravel);
        stopPressed = tape.of(stopPressed);
        fault = tape.of(fault, Fault.ALL);
        tape.all(pose);
    }
}
