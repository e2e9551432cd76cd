package io.clearway.navigate.control;

import io.clearway.core.geometry.World;
import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.qp.QpSolver;
import io.clearway.core.qp.QuadraticProgram;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The paper's loop: linearise around a nominal trajectory, solve the QP, roll it out, and repeat until it settles. */
final class IterativeMpc implements AutoCloseable {
    private static final double ABSOLUTE_TOLERANCE = 0.05;
    private static final double RELATIVE_TOLERANCE = 0.01;
    /** The paper allows 50. Here the next tick carries on from the answer, so a few keep the worst tick short. */
    private static final int MAX_ITERATIONS = 3;
    /** No further QP is begun after this many solver iterations: in a squeeze, more of them buy no better plan. */
    private static final int SOLVER_EFFORT = Controller.SOLVER.maxIterations();

    /** The predicted states, from the present one at index 0. */
    final double[][] plan;

    final SolveLimit limit = new SolveLimit();

    private final double[][] previous;
    private final double[] topSpeeds;
    private final QpLayout layout;
    private final QuadraticProgram program;
    private final TrackingCost cost;
    private final MotionRows motion;
    private final BarrierRows barriers;
    private final QpSolver solver;
    private final Dynamics dynamics;
    private final int[] rates;
    private final double dt;
    private boolean warm;

    IterativeMpc(RobotSpec spec, Function<QuadraticProgram, QpSolver> solvers) {
        layout = new QpLayout(spec);
        dynamics = spec.dynamics();
        rates = dynamics.rates();
        dt = spec.tuning().dt();
        plan = new double[layout.horizon + 1][State.SIZE];
        previous = new double[layout.horizon + 1][State.SIZE];
        topSpeeds = new double[layout.horizon + 1];
        program = new QuadraticProgram(layout.horizon * layout.columnsPerStage, layout.horizon * layout.rowsPerStage);
        cost = new TrackingCost(layout, spec, program);
        motion = new MotionRows(layout, spec, program);
        barriers = new BarrierRows(layout, spec, program);
        fillRows(new Surroundings(new World(List.of(), null)), 0, 0);
        program.constraints.freeze();
        solver = solvers.apply(program);
    }

    /** Makes the next first guess from the reference instead of the last plan. */
    void forget() {
        warm = false;
    }

    /**
     * Plans from a state.
     *
     * @param elapsed seconds since the last solve
     * @return whether {@link #plan} holds an answer
     */
    boolean solve(
            double[] state,
            Reference reference,
            Surroundings surroundings,
            double margin,
            double clearance,
            double elapsed) {
        System.arraycopy(reference.topSpeeds, 0, topSpeeds, 0, topSpeeds.length);
        guess(state, reference.window, elapsed / dt);
        warm = false;

        long effortLimit = solver.iterations() + SOLVER_EFFORT;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            int granted = limit.grant(iteration);
            if (granted == 0) {
                break;
            }
            long before = solver.iterations();
            cost.aim(plan, reference.window);
            fillRows(surroundings, margin, clearance);
            if (!solver.solve(granted)) {
                return warm;
            }
            boolean settled = applySolution();
            warm = State.finite(plan[layout.horizon]);
            limit.spent(solver.iterations() - before);
            if (!warm || settled || solver.iterations() >= effortLimit) {
                break;
            }
        }
        return warm;
    }

    /** Shifts the last plan and its multipliers by a share of a stage, and ends it as the reference ends. */
    private void guess(double[] state, double[][] reference, double shift) {
        int last = layout.horizon;
        for (int stage = 1; stage <= last; stage++) {
            for (int rate : rates) {
                double next = stage < last ? plan[stage + 1][rate] : reference[last][rate];
                plan[stage][rate] =
                        warm ? plan[stage][rate] + shift * (next - plan[stage][rate]) : reference[stage][rate];
            }
        }
        State.copy(state, plan[0]);
        rollOut();
        shift(program.dual, layout.rowsPerStage, shift);
        shift(program.primal, layout.columnsPerStage, shift);
    }

    private void shift(double[] values, int perStage, double share) {
        if (!warm) {
            Arrays.fill(values, 0);
        }
        for (int i = 0; i + perStage < values.length; i++) {
            values[i] += share * (values[i + perStage] - values[i]);
        }
    }

    private void fillRows(Surroundings surroundings, double margin, double clearance) {
        program.constraints.clear();
        barriers.begin(plan[0], margin, clearance);
        for (int stage = 1; stage <= layout.horizon; stage++) {
            motion.fill(stage, plan[stage - 1], plan[stage], topSpeeds[stage]);
            barriers.fill(stage, plan[stage], surroundings);
        }
    }

    /** Moves the nominal to the answer, and applies the paper's convergence test. */
    private boolean applySolution() {
        for (int stage = 1; stage <= layout.horizon; stage++) {
            State.copy(plan[stage], previous[stage]);
            for (int rate : rates) {
                plan[stage][rate] += layout.deviation(program.primal, stage, rate);
            }
        }
        rollOut();
        double change = 0;
        double size = 0;
        for (int stage = 1; stage <= layout.horizon; stage++) {
            for (int entry : layout.entries) {
                program.primal[layout.column(stage, entry)] = 0;
                double step = plan[stage][entry] - previous[stage][entry];
                // Measured from the present pose, so that the test does not depend on where the origin is.
                double value = previous[stage][entry] - (entry < State.POSE_SIZE ? plan[0][entry] : 0);
                change += step * step;
                size += value * value;
            }
        }
        return change < ABSOLUTE_TOLERANCE * ABSOLUTE_TOLERANCE
                || change < RELATIVE_TOLERANCE * RELATIVE_TOLERANCE * size;
    }

    private void rollOut() {
        for (int stage = 1; stage <= layout.horizon; stage++) {
            plan[stage][State.SPEED] = State.clamp(plan[stage][State.SPEED], -topSpeeds[stage], topSpeeds[stage]);
            dynamics.limits().enforce(plan[stage - 1], plan[stage], dt);
            dynamics.advance(plan[stage - 1], plan[stage], dt);
        }
    }

    @Override
    public void close() {
        solver.close();
    }

    void transfer(Tape tape) {
        tape.all(plan);
        tape.all(program.primal);
        tape.all(program.dual);
        warm = tape.of(warm);
    }
}
