package io.clearway.robot.loop;

import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import io.clearway.navigate.drive.DriveSettings;

/** The share of recent wheel steps that ran, and ran on fresh orders. A computer that cannot keep up shows here. */
final class Punctuality {
    /** Seconds over which steps are counted. One stall of 0.2 s takes the share down to 0.87. */
    private static final double MEMORY = 1.5;
    /** The shares below which the computer counts as overloaded, and above which it has recovered. */
    private static final double OVERLOADED = 0.8;

    private static final double RECOVERED = 0.95;
    /** Two gaps in a row of this many wheel steps are near a hang: the robot could not even brake in time. */
    private static final int HOPELESS_GAP = 13;
    /** An overloaded robot drives at this share of its speed at most, and at least. */
    private static final double MOST_PACE = 0.5;

    private static final double LEAST_PACE = 0.2;

    private double share = 1;
    private boolean overloaded;
    private int longGaps;

    /** Counts a tick, and the wheel steps that were skipped before it. */
    void count(int missed, boolean freshOrders) {
        longGaps = missed + 1 >= HOPELESS_GAP ? longGaps + 1 : 0;
        double kept = Math.exp(-(missed + 1) * DriveSettings.STEP / MEMORY);
        share += (1 - kept) * ((freshOrders ? 1.0 / (missed + 1) : 0) - share);
        overloaded = share < (overloaded ? RECOVERED : OVERLOADED);
    }

    boolean overloaded() {
        return overloaded;
    }

    boolean hopeless() {
        return longGaps >= 2;
    }

    /** The share of its speed at which the robot should drive. */
    double pace() {
        return overloaded ? State.clamp(share * share, LEAST_PACE, MOST_PACE) : 1;
    }

    void transfer(Tape tape) {
        share = tape.of(share);
        overloaded = tape.of(overloaded);
        longGaps = tape.of(longGaps);
    }
}
