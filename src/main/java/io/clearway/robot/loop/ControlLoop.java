package io.clearway.robot.loop;

import io.clearway.core.model.State;
import io.clearway.core.scan.PoseHistory;
import io.clearway.navigate.control.SolveLimit;
import io.clearway.navigate.estimate.PoseBatch;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.Fault;
import io.clearway.robot.io.PoseQueue;
import io.clearway.robot.setup.RobotSetup;
import org.jspecify.annotations.Nullable;

/** Runs the tick on a robot's ports: gathers its inputs, and passes its command through the interlock to the drive. */
public final class ControlLoop implements AutoCloseable {
    /** Sees each tick on the control thread, and so must neither allocate nor wait. */
    public interface Witness {
        void before(Tick tick);

        void after(TickInputs inputs, DriveCommand command);
    }

    private final Drive drive;
    private final PoseQueue poses;
    private final Interlock interlock;
    private final Tick tick;
    private final SnapshotExchange exchange;
    private final TickInputs inputs = new TickInputs();
    private volatile @Nullable Orders orders;
    private volatile @Nullable Witness witness;
    private volatile boolean overloaded;
    private @Nullable PoseHistory history;

    public ControlLoop(RobotSetup setup, Drive drive, PoseQueue poses, Interlock interlock) {
        this.drive = drive;
        this.poses = poses;
        this.interlock = interlock;
        tick = new Tick(setup);
        exchange = new SnapshotExchange(setup.spec().tuning().horizon());
    }

    /** The hand-over from the supervisor. */
    public void obey(Orders newOrders) {
        orders = newOrders;
    }

    /** The hand-over to the supervisor: the newest snapshot, which is the caller's until it calls again. */
    public Snapshot latest() {
        return exchange.latest();
    }

    /** The robot's recent poses, which are kept from the first call on. Call it before the loop runs. */
    public PoseHistory keepHistory() {
        if (history == null) {
            history = new PoseHistory();
        }
        return history;
    }

    public void showTo(Witness newWitness) {
        witness = newWitness;
    }

    /** Cuts the solve off after this many seconds. Without it a run repeats exactly. */
    public void limitSolveTo(double seconds) {
        tick.solveLimit().allow(seconds);
    }

    /**
     * Runs one wheel step, and a control step if one is due. Returns whether it ran a control step.
     *
     * @param missed the wheel steps that were skipped since the last call
     */
    public boolean tick(double now, int missed) {
        return tick(now, missed, false);
    }

    /** The same, for a caller that may have left out wheel steps on purpose because the loop was {@link #idle}. */
    public boolean tick(double now, int missed, boolean dozed) {
        inputs.dozed = dozed;
        gather(now, missed);
        Witness watching = witness;
        if (watching != null) {
            watching.before(tick);
        }
        boolean stepped = tick.run(inputs);
        act();
        overloaded = tick.overloaded();
        if (history != null) {
            double[] state = tick.state();
            history.add(
                    now, state[State.X], state[State.Y], state[State.YAW], tick.report().advance, tick.report().turn);
        }
        if (watching != null) {
            inputs.solveCuts =
                    tick.stepNanos() < 0 ? SolveLimit.UNCUT : tick.solveLimit().cuts();
            watching.after(inputs, tick.command());
        }
        if (stepped) {
            exchange.publish(tick.report());
        }
        return stepped;
    }

    private void gather(double now, int missed) {
        inputs.now = now;
        inputs.missed = missed;
        try {
            drive.read(now, inputs.drive);
        } catch (RuntimeException | Error e) {
            interlock.trip(e);
        }
        poses.drainInto(inputs.poses);
        inputs.orders = orders;
        inputs.latched = interlock.fault();
    }

    private void act() {
        Throwable error = tick.error();
        try {
            if (error != null) {
                interlock.trip(error);
            } else if (tick.raised() != Fault.NONE) {
                interlock.trip(tick.raised());
            }
            if (tick.command().powered && interlock.fault() == Fault.NONE) {
                drive.follow(tick.command());
            }
            // Another thread may have tripped the interlock while the command was being written.
            if (!tick.command().powered || interlock.fault() != Fault.NONE) {
                drive.cut();
            }
        } catch (RuntimeException | Error e) {
            interlock.trip(e);
        }
    }

    /** Whether the wheels have been told to turn. Only the control thread may ask. */
    public boolean moving() {
        return !State.resting(tick.state());
    }

    /** Whether the robot rests, has no route, no pose to take in and no switch to watch. Only the control thread may ask. */
    public boolean idle() {
        Orders current = orders;
        return !moving()
                && current != null
                && current.route() == null
                && inputs.poses.size() < PoseBatch.CAPACITY
                && !drive.hasStopSwitch();
    }

    /** Whether the robot is slowed because ticks or orders keep coming late. Any thread may ask. */
    public boolean overloaded() {
        return overloaded;
    }

    /** How long the control step of the last tick took, or -1 if it solved nothing. */
    public long stepNanos() {
        return tick.stepNanos();
    }

    @Override
    public void close() {
        tick.close();
    }
}
