package io.clearway.robot.loop;

import io.clearway.core.model.Tape;
import io.clearway.navigate.estimate.PoseBatch;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.io.Fault;
import org.jspecify.annotations.Nullable;

/** All that enters one tick. With the tick's own state it decides the command, so recording it is enough for a replay. */
public final class TickInputs implements Tape.Content {
    public double now;
    /** The wheel steps that were skipped since the last tick. */
    public int missed;
    /** The interlock's fault as the tick began. */
    public Fault latched = Fault.NONE;
    /** Where the clock cut the solve off, as {@link SolveLimit#cuts} gives it. It is known only after the tick. */
    public int solveCuts;

    /** Whether the loop has slept since the last tick, as the robot had nothing to do. A control step is then due. */
    public boolean dozed;

    public final DriveInputs drive = new DriveInputs();
    public final PoseBatch poses = new PoseBatch();
    /** Immutable, so it is recorded apart from the numbers. */
    public @Nullable Orders orders;

    /** This order is part of the recordings' format. Add new inputs at the end. */
    @Override
    public void transfer(Tape tape) {
        now = tape.of(now);
        missed = tape.of(missed);
        latched = tape.of(latched, Fault.ALL);
        solveCuts = tape.of(solveCuts);
        dozed = tape.of(dozed);
        drive.transfer(tape);
        poses.transfer(tape);
    }
}
