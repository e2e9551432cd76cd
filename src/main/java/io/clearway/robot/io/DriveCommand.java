package io.clearway.robot.io;

import io.clearway.core.model.Tape;

/** What the tick wants of a drive for one wheel step. A drive follows either the wheels' speeds or the body's rates. */
public final class DriveCommand implements Tape.Content {
    /** If not, the motors are cut, and every number here is 0. */
    public boolean powered;
    /** Metres a second at nominal wheel size, with the wheel loops' corrections in them. */
    public double left;

    public double right;
    /** The body's rates at the end of the step. */
    public double speed;

    public double turnRate;
    public double pitchRate;

    public void off() {
        powered = false;
        left = right = speed = turnRate = pitchRate = 0;
    }

    @Override
    public void transfer(Tape tape) {
        powered = tape.of(powered);
        left = tape.of(left);
        right = tape.of(right);
        speed = tape.of(speed);
        turnRate = tape.of(turnRate);
        pitchRate = tape.of(pitchRate);
    }
}
