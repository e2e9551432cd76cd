package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.qp.Osqp;
import io.clearway.core.qp.QpSolver;
import io.clearway.core.qp.QuadraticProgram;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One control step: reference, iMPC, safety check. State in, the next period's rates out. */
public final class Controller implements Tape.Content, AutoCloseable {
    public static final Osqp.Settings SOLVER = new Osqp.Settings(0.7, 1e-3, 50);

    /** What a step did. */
    public enum Outcome {
        /** A new plan passed the safety check. */
        DRIVING,
        /** The solver failed or its plan was refused; the robot brakes on the last plan that passed. */
        REFUSED,
        /** There is no route, or the route is over; the robot brakes or rests. */
        STOPPING
    }

    /** Seconds allowed after the route's end to work off what error is left. */
    private static final double SETTLING = 1;
    /** Seconds without progress along the route after which it needs a new search. */
    private static final double STALLED_AFTER = 1.5;
    /** The route's clock lags when it runs at under this share of the pace. */
    private static final double LAGGING_SHARE = 0.1;
    /** The route is over once the robot would come to rest within this share of the goal's tolerance. */
    private static final double SETTLED_SHARE = 0.25;
    /** A body that starts inside its margin aims to give up at most this share of its room while it turns away. */
    private static final double LEAVING_SHARE = 0.35;
    /** Seconds. */
    private static final double SHORTEST_PERIOD = 0.001;

    private static final List<Outcome> OUTCOMES = List.of(Outcome.values());

    private final RobotSpec spec;
    private final double period;
    private final Reference reference;
    private final IterativeMpc mpc;
    private final Caution caution;
    private final SafetyCheck safety;
    private final Proximity proximity;
    private final double[] next = new double[State.SIZE];
    private @Nullable Route route;
    private boolean joining;
    private boolean finished;
    private double settling;
    private double stuckFor;
    private boolean leaving;
    private double leavingAim;
    private double escapeFloor;
    private double clearance;
    private Outcome outcome = Outcome.STOPPING;

    /** @param period seconds between steps, at most the tuning's dt */
    public Controller(RobotSpec spec, double period) {
        this(spec, period, program -> new Osqp(program, SOLVER));
    }

    public Controller(RobotSpec spec, double period, Function<QuadraticProgram, QpSolver> solvers) {
        if (!(period >= SHORTEST_PERIOD && period <= spec.tuning().dt() + 1e-9)) {
            throw new IllegalArgumentException(
                    "the period must be from 0.001 s up to dt, " + spec.tuning().dt() + " s");
        }
        this.spec = spec;
        this.period = period;
        caution = new Caution(spec, period);
        reference = new Reference(spec, caution);
        mpc = new IterativeMpc(spec, solvers);
        safety = new SafetyCheck(spec, period, reference, caution);
        proximity = new Proximity(spec.body());
    }

    /** Follows a route from the next step on; null brakes to rest. */
    public void follow(@Nullable Route route) {
        this.route = route;
        joining = true;
        finished = false;
        settling = 0;
        stuckFor = 0;
    }

    /** Decides the next period. */
    public Outcome step(double[] state, Surroundings surroundings) {
        Route current = route;
        if (current == null || finished) {
            return brake(state, surroundings);
        }
        measure(state, surroundings);
        if (outcome != Outcome.STOPPING) {
            caution.observe(state, next);
        }
        double margin = marginIn(surroundings);
        if (joining) {
            joining = false;
            reference.join(current, state);
            mpc.forget();
            // A body alongside a wall cannot turn away without its tail swinging in, so it may use half of its room.
            double room = clearance - surroundings.uncertainty - surroundings.reserve;
            escapeFloor = room > 0 ? clearance - room / 2 : Double.POSITIVE_INFINITY;
            leavingAim =
                    clearance >= margin ? (clearance + 2 * margin) / 3 : clearance - LEAVING_SHARE * Math.max(room, 0);
            leaving = true;
        }
        // Until the body is out, the barrier rows must not push against the route, which knows the way.
        leaving &= clearance < margin + spec.cushion();
        if (!leaving) {
            escapeFloor = Double.POSITIVE_INFINITY;
        }
        double clockBefore = reference.clock();
        reference.update(current, state, surroundings, period);
        if (settled(current, state)) {
            finished = true;
            return brake(state, surroundings);
        }
        double aim = leaving ? Math.min(margin + spec.cushion(), leavingAim) : margin + spec.cushion();
        boolean passed = mpc.solve(state, reference, surroundings, aim, clearance, period)
                && safety.admit(mpc.plan, current, surroundings, margin, escapeFloor, next);
        if (!passed) {
            safety.fallBack(state, next);
        }
        boolean lagging = reference.clock() - clockBefore < LAGGING_SHARE * period * reference.allowedPace();
        boolean astray = reference.error(state) > spec.radius() + Math.abs(state[SPEED]);
        stuckFor = lagging || astray || !passed ? stuckFor + period : Math.max(0, stuckFor - period);
        outcome = passed ? Outcome.DRIVING : Outcome.REFUSED;
        return outcome;
    }

    /** Brakes for one period along the last plan that passed, and keeps the route. */
    public Outcome brake(double[] state, Surroundings surroundings) {
        measure(state, surroundings);
        safety.fallBack(state, next);
        mpc.forget();
        outcome = Outcome.STOPPING;
        return outcome;
    }

    private void measure(double[] state, Surroundings surroundings) {
        clearance = proximity.clearance(surroundings.world, state, marginIn(surroundings) + spec.cushion());
    }

    private double marginIn(Surroundings surroundings) {
        return spec.tuning().margin() + surroundings.uncertainty + surroundings.reserve;
    }

    private boolean settled(Route current, double[] state) {
        if (reference.clock() < current.duration()) {
            return false;
        }
        settling += period;
        double[] end = current.end();
        double coasting = state[SPEED] * state[SPEED] / (2 * spec.limits().accel()) + Math.abs(state[SPEED]) * period;
        double swinging = state[YAW_RATE] * state[YAW_RATE] / (2 * spec.limits().turnAccel());
        return settling >= SETTLING
                || (State.distance(state, end) + coasting
                                < SETTLED_SHARE * spec.tolerance().position()
                        && State.turn(state, end) + swinging
                                < SETTLED_SHARE * spec.tolerance().yaw());
    }

    public SolveLimit solveLimit() {
        return mpc.limit;
    }

    /** The state one period on. Its rates are the command: speed ramps to them, and so does a limited turn rate. */
    public double[] next() {
        return next;
    }

    /** The predicted state {@code stage} x dt ahead; without a plan, the next state. */
    public double[] predicted(int stage) {
        return outcome == Outcome.DRIVING ? mpc.plan[stage] : next;
    }

    /** Seconds of the route that are behind the robot. */
    public double routeClock() {
        return joining ? 0 : reference.clock();
    }

    /** Whether the route has been driven to its end. */
    public boolean finished() {
        return finished;
    }

    /** Whether the robot is getting nowhere on this route. */
    public boolean stalled() {
        return stuckFor >= STALLED_AFTER;
    }

    @Override
    public void close() {
        mpc.close();
    }

    @Override
    public void transfer(Tape tape) {
        reference.transfer(tape);
        mpc.transfer(tape);
        safety.transfer(tape);
        tape.all(next);
        joining = tape.of(joining);
        finished = tape.of(finished);
        settling = tape.of(settling);
        stuckFor = tape.of(stuckFor);
        leaving = tape.of(leaving);
        leavingAim = tape.of(leavingAim);
        escapeFloor = tape.of(escapeFloor);
        outcome = tape.of(outcome, OUTCOMES);
        caution.transfer(tape);
    }
}
