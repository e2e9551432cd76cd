package io.clearway.robot.loop;

import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import io.clearway.robot.io.Fault;
import org.jspecify.annotations.Nullable;

/** What the control loop knew at the end of a tick. */
public final class Snapshot {
    public final double[] state = new double[State.SIZE];
    public double time;
    /** How far the wheels moved and turned the body in the last wheel step. Only the control thread has these two. */
    double advance;

    double turn;
    public boolean located;
    public boolean settled;
    public boolean stale;
    public double poseAge;
    public double uncertainty;
    public double timingDoubt;
    public double pace = 1;
    public int jumps;
    public long rejectedPoses;
    /** What the drive reports now, which a reset cannot clear: an open stop switch, or a failed bus. */
    public Fault driveFault = Fault.NONE;

    public Fault wheelFault = Fault.NONE;
    public long stepNanos;
    public long missedDeadlines;
    public long refusedPlans;
    /** The route that the fields below are about. */
    public @Nullable Route route;

    public double routeClock;
    public boolean finished;
    public boolean stalled;
    /** The version of the territory that the way to rest lies inside. */
    public long provenVersion;

    public final double[][] prediction;

    Snapshot(int horizon) {
        prediction = new double[horizon + 1][State.SIZE];
    }

    void copyFrom(Snapshot other) {
        State.copy(other.state, state);
        time = other.time;
        located = other.located;
        settled = other.settled;
        stale = other.stale;
        poseAge = other.poseAge;
        uncertainty = other.uncertainty;
        timingDoubt = other.timingDoubt;
        pace = other.pace;
        jumps = other.jumps;
        rejectedPoses = other.rejectedPoses;
        driveFault = other.driveFault;
        wheelFault = other.wheelFault;
        stepNanos = other.stepNanos;
        missedDeadlines = other.missedDeadlines;
        refusedPlans = other.refusedPlans;
        route = other.route;
        routeClock = other.routeClock;
        finished = other.finished;
        stalled = other.stalled;
        provenVersion = other.provenVersion;
        for (int stage = 0; stage < prediction.length; stage++) {
            State.copy(other.prediction[stage], prediction[stage]);
        }
    }
}
