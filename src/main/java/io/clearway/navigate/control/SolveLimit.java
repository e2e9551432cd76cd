package io.clearway.navigate.control;

import io.clearway.core.model.State;

/**
 * Keeps a step's QPs within a time. It turns the time left into a count of solver iterations before each QP, so that
 * what the clock did to a solve is a few small numbers, which a replay can impose again.
 */
public final class SolveLimit {
    /** What {@link #cuts} gives if every QP had all its iterations. */
    public static final int UNCUT = 0;

    private static final int ALL = Controller.SOLVER.maxIterations();
    /** The solver tests for an answer this often, so fewer iterations are no use. */
    private static final int FEWEST = 5;
    /** The estimate of an iteration's time rises by at most this factor per QP, so that one stall does not spoil it. */
    private static final double RISE = 1.2;

    private double seconds;
    private boolean imposed;
    private int cuts;
    private double secondsPerIteration = 1e-6;
    private long stepBegan;
    private long qpBegan;

    /** Without this call there is no limit, and a run repeats exactly. */
    public void allow(double secondsPerStep) {
        seconds = secondsPerStep;
    }

    /** The iterations that were withheld from each QP of the last solve, a byte for each. */
    public int cuts() {
        return cuts;
    }

    /** Has the next solves cut as an earlier one was, whatever the clock says. */
    public void impose(int earlierCuts) {
        imposed = true;
        cuts = earlierCuts;
    }

    /** The iterations that a step's QP of this number, from 0, may take. The first always gets some. */
    int grant(int qp) {
        if (!imposed && seconds > 0) {
            qpBegan = System.nanoTime();
            stepBegan = qp == 0 ? qpBegan : stepBegan;
            int affordable = (int) State.clamp((seconds - (qpBegan - stepBegan) * 1e-9) / secondsPerIteration, 0, ALL);
            int granted = affordable >= FEWEST ? affordable : qp == 0 ? FEWEST : 0;
            cuts = (qp == 0 ? UNCUT : cuts) | (ALL - granted) << (Byte.SIZE * qp);
        }
        return ALL - (cuts >> (Byte.SIZE * qp) & 0xFF);
    }

    /** The QP that was last granted took this many iterations. */
    void spent(long iterations) {
        if (seconds > 0 && iterations > 0) {
            secondsPerIteration =
                    Math.min((System.nanoTime() - qpBegan) * 1e-9 / iterations, RISE * secondsPerIteration);
        }
    }
}
