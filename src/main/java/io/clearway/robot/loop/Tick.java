package io.clearway.robot.loop;

import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Sensed;
import io.clearway.navigate.control.Controller;
import io.clearway.navigate.control.SolveLimit;
import io.clearway.navigate.control.Surroundings;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.Fault;
import io.clearway.robot.setup.RobotSetup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One wheel step: estimate, check the fail-safes, run a control step when one is due, and work out the drive's command.
 * It touches no port and no other thread, so the same state and inputs always give the same command.
 */
public final class Tick implements AutoCloseable {
    /** Seconds without new orders after which the robot brakes, and after which that is a fault. */
    private static final double ORDERS_STALE = 0.5;

    private static final double ORDERS_LOST = 5;
    /** Control periods after which orders count as late. */
    private static final double PERIODS_FRESH = 4;
    /** A cut robot is taken to roll for a second, plus twice its braking time, plus this many motor time constants. */
    private static final double LAGS_TO_REST = 5;

    private final Base base;
    private final Controller controller;
    private final Dynamics dynamics;
    private final Surroundings surroundings;
    private final Snapshot report;
    private final Punctuality punctuality = new Punctuality();
    private final DriveCommand command = new DriveCommand();
    private final List<Tape.Content> parts;
    private final int wheelSteps;
    private final double period;
    private final double coastingTime;
    private final double[] state = new double[State.SIZE];
    private final double[] stepStart = new double[State.SIZE];
    private final double[] target = new double[State.SIZE];
    private double poweredAt;
    private int wheelStep;

    private boolean solved;
    private Fault raised = Fault.NONE;
    private @Nullable Throwable error;

    public Tick(RobotSetup setup) {
        RobotSpec spec = setup.spec();
        base = spec.body().is3d() ? new SpatialBase() : new WheeledBase(setup);
        wheelSteps = setup.wheelStepsPerTick();
        period = setup.period();
        coastingTime = 1
                + 2 * spec.cruise().speed() / spec.limits().accel()
                + LAGS_TO_REST * setup.drive().lag();
        controller = new Controller(spec, period);
        dynamics = spec.dynamics();
        surroundings = new Surroundings(setup.world());
        surroundings.motorLag = setup.drive().lag();
        report = new Snapshot(spec.tuning().horizon());
        parts = List.of(this::transfer, base, controller);
    }

    /** Returns whether a control step was due. */
    public boolean run(TickInputs inputs) {
        Orders orders = inputs.orders;
        punctuality.count(inputs.missed, orders == null || fresh(orders, inputs.now));
        // A plan is for real time, so skipped steps count as done; and after the period's end a new one is due.
        boolean periodOver = wheelStep == 0 || wheelStep + inputs.missed >= wheelSteps;
        wheelStep = inputs.dozed || periodOver ? 0 : wheelStep + inputs.missed;
        boolean due = wheelStep == 0;
        wheelStep = (wheelStep + 1) % wheelSteps;
        solved = false;
        raised = Fault.NONE;
        error = null;
        try {
            base.sense(inputs, state, report);
            report.missedDeadlines += inputs.missed;
            report.driveFault = inputs.drive.stopPressed ? Fault.STOP_PIN : inputs.drive.fault;

            raised = inputs.latched == Fault.NONE ? failSafe(inputs) : Fault.NONE;
            if (inputs.latched != Fault.NONE || raised != Fault.NONE) {
                stayOff(inputs);
            } else {
                poweredAt = inputs.now;
                if (due) {
                    decide(inputs.now, inputs.orders);
                }
                steer();
            }
        } catch (RuntimeException | Error e) {
            error = e;
            command.off();
        }
        if (due) {
            completeReport(inputs.now);
        }
        return due;
    }

    /** Orders to stay at rest do not age, or a supervisor that dozes would pass for one that cannot keep up. */
    private boolean fresh(Orders orders, double now) {
        return now - orders.issuedAt() < PERIODS_FRESH * period || (orders.route() == null && State.resting(state));
    }

    private Fault failSafe(TickInputs inputs) {
        Orders orders = inputs.orders;
        if (report.driveFault != Fault.NONE) {
            return report.driveFault;
        }
        if (report.wheelFault != Fault.NONE) {
            return report.wheelFault;
        }
        if (punctuality.hopeless() && !State.resting(state)) {
            return Fault.OVERRUNS;
        }
        return orders != null && orders.route() != null && inputs.now - orders.issuedAt() > ORDERS_LOST
                ? Fault.SUPERVISOR_HANG
                : Fault.NONE;
    }

    private void stayOff(TickInputs inputs) {
        command.off();
        base.coast();
        Orders orders = inputs.orders;
        // Once it has had time to roll out, the robot needs no more than the ground that it stands on.
        if (orders != null && inputs.now - poweredAt > coastingTime) {
            report.provenVersion = orders.version();
        }
        State.halt(state);
        State.copy(state, stepStart);
        controller.follow(null);
        controller.brake(state, surroundings);
        report.route = null;
    }

    @SuppressWarnings("ReferenceEquality") // A route is new when it is another object.
    private void decide(double now, @Nullable Orders orders) {
        State.copy(state, stepStart);
        if (orders == null || !report.located) {
            controller.brake(state, surroundings);
            return;
        }
        if (orders.route() != report.route) {
            report.route = orders.route();
            controller.follow(orders.route());
        }
        surroundings.world = orders.world();
        surroundings.caps = orders.caps();
        surroundings.territory = orders.territory();
        surroundings.routeLimit = orders.routeLimit();
        surroundings.peers = orders.peers();
        surroundings.uncertainty = report.uncertainty;
        surroundings.reserve = orders.reserve();
        surroundings.timingDoubt = report.timingDoubt;
        Sensed sensed = orders.sensed();
        surroundings.sensed = sensed;
        surroundings.pace = sensed == null ? report.pace : Math.min(report.pace, sensed.pace());
        surroundings.pace = Math.min(surroundings.pace, punctuality.pace());
        surroundings.now = now;
        boolean doubt = report.stale
                || orders.hold()
                || orders.jumps() != report.jumps
                || now - orders.issuedAt() > ORDERS_STALE;
        long began = System.nanoTime();
        Controller.Outcome outcome =
                doubt ? controller.brake(state, surroundings) : controller.step(state, surroundings);
        solved = outcome != Controller.Outcome.STOPPING;
        report.stepNanos = System.nanoTime() - began;
        report.refusedPlans += outcome == Controller.Outcome.REFUSED ? 1 : 0;
        if (outcome == Controller.Outcome.DRIVING || (State.resting(state) && State.resting(controller.next()))) {
            report.provenVersion = orders.version();
        }
    }

    private void steer() {
        // The next tick may be a whole period away, so an overloaded loop goes to the period's end at once, and holds
        // it.
        if (wheelStep == 0 || punctuality.overloaded()) {
            State.copy(controller.next(), target);
        } else {
            dynamics.within(stepStart, controller.next(), period, (double) wheelStep / wheelSteps, target);
        }
        command.powered = true;
        command.speed = target[SPEED];
        command.turnRate = target[YAW_RATE];
        command.pitchRate = target[PITCH_RATE];
        base.steer(punctuality.overloaded() ? target : state, target, command);
        System.arraycopy(target, SPEED, state, SPEED, State.SIZE - SPEED);
    }

    private void completeReport(double now) {
        report.time = now;
        State.copy(stepStart, report.state);
        report.routeClock = controller.routeClock();
        report.finished = controller.finished();
        report.stalled = controller.stalled();
        for (int stage = 0; stage < report.prediction.length; stage++) {
            State.copy(stage == 0 ? stepStart : controller.predicted(stage), report.prediction[stage]);
        }
    }

    boolean overloaded() {
        return punctuality.overloaded();
    }

    public DriveCommand command() {
        return command;
    }

    /** The fail-safe that the last run found, which the interlock must latch. */
    public Fault raised() {
        return raised;
    }

    /** What the last run threw. */
    public @Nullable Throwable error() {
        return error;
    }

    /** The estimated pose and the commanded rates, which callers must not change. */
    public double[] state() {
        return state;
    }

    public Snapshot report() {
        return report;
    }

    /** How long the control step of the last run took, or -1 if it solved nothing. */
    public long stepNanos() {
        return solved ? report.stepNanos : -1;
    }

    public SolveLimit solveLimit() {
        return controller.solveLimit();
    }

    /** All the numbers that one run leaves for the next. With the report's route they are the tick's whole state. */
    public List<Tape.Content> parts() {
        return parts;
    }

    /** Goes back to following a route, before the parts are restored. */
    public void resume(@Nullable Route route) {
        report.route = route;
        controller.follow(route);
    }

    private void transfer(Tape tape) {
        tape.all(state);
        tape.all(stepStart);
        poweredAt = tape.of(poweredAt);
        wheelStep = tape.of(wheelStep) % wheelSteps;
        punctuality.transfer(tape);
    }

    @Override
    public void close() {
        controller.close();
    }
}
