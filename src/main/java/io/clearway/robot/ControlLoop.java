package io.clearway.robot;

import static io.clearway.core.model.State.SPEED;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import io.clearway.navigate.control.Controller;
import io.clearway.navigate.control.Surroundings;
import org.jspecify.annotations.Nullable;

/** The tick: sense, check the fail-safes, run a control step when one is due, and drive the wheels. */
public final class ControlLoop implements AutoCloseable {
    /** Seconds without new orders after which the robot brakes, and after which that is a fault. */
    private static final double ORDERS_STALE = 0.5;

    private static final double ORDERS_LOST = 5;
    /** Missed wheel steps, less one for each step on time, that count as repeated overruns. */
    private static final int OVERRUN_LIMIT = 50;

    private final Base base;
    private final Interlock interlock;
    private final Controller controller;
    private final Dynamics dynamics;
    private final Surroundings surroundings;
    private final SnapshotExchange exchange;
    private final Snapshot report;
    private final int wheelSteps;
    private final double period;
    private final double coastingTime;
    private final double[] state = new double[State.SIZE];
    private final double[] tickStart = new double[State.SIZE];
    private final double[] target = new double[State.SIZE];
    private volatile @Nullable Orders orders;
    private double poweredAt;
    private double solveBudget;
    private int wheelStep;
    private int overruns;
    private boolean solved;

    ControlLoop(RobotSetup setup, Base base, Interlock interlock, SnapshotExchange exchange) {
        this.base = base;
        this.interlock = interlock;
        this.exchange = exchange;
        wheelSteps = setup.wheelStepsPerTick();
        period = setup.period();
        coastingTime = 1
                + 2 * setup.spec().cruise().speed() / setup.spec().limits().accel()
                + 5 * setup.drive().lag();
        controller = new Controller(setup.spec(), period);
        dynamics = setup.spec().dynamics();
        surroundings = new Surroundings(setup.world());
        report = new Snapshot(setup.spec().tuning().horizon());
    }

    void obey(Orders newOrders) {
        orders = newOrders;
    }

    /** Cuts the solve off after this many seconds. Without it a run repeats exactly. */
    public void limitSolveTo(double seconds) {
        solveBudget = seconds;
    }

    /**
     * Runs one wheel step, and a control step if one is due. Returns whether it ran a control step.
     *
     * @param missed the wheel steps that were skipped since the last call
     */
    public boolean tick(double now, int missed) {
        boolean due = wheelStep == 0;
        wheelStep = (wheelStep + 1) % wheelSteps;
        solved = false;
        try {
            base.sense(now, state, report);
            checkFailSafes(now, missed);
            if (interlock.fault() != Fault.NONE) {
                stayOff(now);
            } else {
                poweredAt = now;
                if (due) {
                    decide(now);
                }
                driveWheels();
            }
        } catch (RuntimeException | Error e) {
            interlock.trip(e);
        }
        if (due) {
            publish(now);
        }
        return due;
    }

    /** Whether the wheels have been told to turn. Only the control thread may ask. */
    public boolean moving() {
        return !State.resting(state);
    }

    /** How long the control step of the last tick took, or -1 if it solved nothing. */
    public long stepNanos() {
        return solved ? report.stepNanos : -1;
    }

    private void checkFailSafes(double now, int missed) {
        report.missedDeadlines += missed;
        overruns = moving() ? Math.max(0, overruns + missed - (missed == 0 ? 1 : 0)) : 0;
        Orders current = orders;
        if (interlock.fault() != Fault.NONE) {
            return;
        }
        if (report.stopPressed) {
            interlock.trip(Fault.STOP_PIN);
        } else if (report.wheelFault != Fault.NONE) {
            interlock.trip(report.wheelFault);
        } else if (overruns >= OVERRUN_LIMIT) {
            interlock.trip(Fault.OVERRUNS);
        } else if (current != null && current.route() != null && now - current.issuedAt() > ORDERS_LOST) {
            interlock.trip(Fault.SUPERVISOR_HANG);
        }
    }

    private void stayOff(double now) {
        base.coast();
        Orders current = orders;
        // Once it has had time to roll out, the robot needs no more than the ground that it stands on.
        if (current != null && now - poweredAt > coastingTime) {
            report.provenVersion = current.version();
        }
        State.halt(state);
        State.copy(state, tickStart);
        controller.follow(null);
        controller.brake(state, surroundings);
        report.route = null;
    }

    @SuppressWarnings("ReferenceEquality") // A route is new when it is another object.
    private void decide(double now) {
        Orders current = orders;
        State.copy(state, tickStart);
        if (current == null || !report.located) {
            controller.brake(state, surroundings);
            return;
        }
        if (current.route() != report.route) {
            report.route = current.route();
            controller.follow(current.route());
        }
        surroundings.world = current.world();
        surroundings.territory = current.territory();
        surroundings.routeLimit = current.routeLimit();
        surroundings.peers = current.peers();
        surroundings.uncertainty = report.uncertainty;
        surroundings.pace = report.pace;
        surroundings.now = now;
        boolean doubt = report.stale
                || current.hold()
                || current.jumps() != report.jumps
                || now - current.issuedAt() > ORDERS_STALE;
        long began = System.nanoTime();
        Controller.Outcome outcome =
                doubt ? controller.brake(state, surroundings) : controller.step(state, surroundings, solveBudget);
        solved = outcome != Controller.Outcome.STOPPING;
        report.stepNanos = System.nanoTime() - began;
        report.refusedPlans += outcome == Controller.Outcome.REFUSED ? 1 : 0;
        if (outcome == Controller.Outcome.DRIVING || (State.resting(state) && State.resting(controller.next()))) {
            report.provenVersion = current.version();
        }
    }

    private void driveWheels() {
        dynamics.within(
                tickStart, controller.next(), period, wheelStep == 0 ? 1 : (double) wheelStep / wheelSteps, target);
        if (wheelStep == 0) {
            State.copy(controller.next(), target);
        }
        base.follow(state, target);
        System.arraycopy(target, SPEED, state, SPEED, State.SIZE - SPEED);
        // Another thread may have tripped the interlock while the wheels were being written.
        if (interlock.fault() != Fault.NONE) {
            base.cut();
        }
    }

    private void publish(double now) {
        report.time = now;
        State.copy(tickStart, report.state);
        report.routeClock = controller.routeClock();
        report.finished = controller.finished();
        report.stalled = controller.stalled();
        for (int stage = 0; stage < report.prediction.length; stage++) {
            State.copy(stage == 0 ? tickStart : controller.predicted(stage), report.prediction[stage]);
        }
        exchange.publish(report);
    }

    @Override
    public void close() {
        controller.close();
    }
}
