package io.clearway.robot.loop;

import io.clearway.core.model.Tape;
import io.clearway.robot.io.DriveCommand;

/** A kind of robot, as the tick sees it: turns readings into a pose, and body rates into a command. */
interface Base extends Tape.Content {
    /** Takes in one wheel step of readings, and writes the pose into {@code state}. */
    void sense(TickInputs inputs, double[] state, Snapshot report);

    /** Works out the command for one wheel step in which the rates go from those of {@code from} to those of {@code to}. */
    void steer(double[] from, double[] to, DriveCommand command);

    /** The motors are off for one wheel step. */
    void coast();
}
