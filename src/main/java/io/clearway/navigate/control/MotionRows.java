package io.clearway.navigate.control;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.qp.QuadraticProgram;
import io.clearway.core.qp.SparseMatrix;
import org.ejml.data.DMatrixRMaj;

/** The QP's rows for the linearised dynamics and the limits. The nominal is a true rollout, so it has no defect. */
final class MotionRows {
    private final QpLayout layout;
    private final QuadraticProgram program;
    private final Dynamics dynamics;
    private final int[] rates;
    private final double dt;
    private final DMatrixRMaj byState = new DMatrixRMaj(State.POSE_SIZE, State.SIZE);
    private final DMatrixRMaj byInput = new DMatrixRMaj(State.POSE_SIZE, State.SIZE);

    MotionRows(QpLayout layout, RobotSpec spec, QuadraticProgram program) {
        this.layout = layout;
        this.program = program;
        dynamics = spec.dynamics();
        rates = dynamics.rates();
        dt = spec.tuning().dt();
    }

    void fill(int stage, double[] before, double[] after, double topSpeed) {
        SparseMatrix matrix = program.constraints;
        dynamics.linearise(before, after, dt, byState, byInput);
        for (int i = 0; i < layout.integrated.length; i++) {
            int pose = layout.integrated[i];
            int row = layout.dynamicsRow(stage, i);
            double scale = 1 / layout.unit[pose];
            layout.add(matrix, row, stage, pose, -scale);
            for (int entry : layout.entries) {
                if (Dynamics.couples(pose, entry)) {
                    layout.add(matrix, row, stage - 1, entry, scale * byState.unsafe_get(pose, entry));
                }
            }
            for (int rate : rates) {
                if (Dynamics.couples(pose, rate)) {
                    layout.add(matrix, row, stage, rate, scale * byInput.unsafe_get(pose, rate));
                }
            }
        }
        Limits limits = dynamics.limits();
        for (int i = 0; i < layout.bounded.length; i++) {
            int rate = layout.bounded[i];
            int row = layout.rangeRow(stage, i);
            double scale = 1 / layout.unit[rate];
            layout.add(matrix, row, stage, rate, scale);
            double cap = rate == State.SPEED ? topSpeed : Double.POSITIVE_INFINITY;
            // A robot that starts beyond its limits may keep the nominal's excess while it brakes.
            program.lower[row] = scale * Math.min(Math.max(limits.lowest(rate), -cap) - after[rate], 0);
            program.upper[row] = scale * Math.max(Math.min(limits.highest(rate), cap) - after[rate], 0);
        }
        for (int i = 0; i < layout.ramped.length; i++) {
            int rate = layout.ramped[i];
            int row = layout.changeRow(stage, i);
            double scale = 1 / layout.unit[rate];
            layout.add(matrix, row, stage, rate, scale);
            layout.add(matrix, row, stage - 1, rate, -scale);
            program.lower[row] = scale * (-limits.change(rate) * dt - (after[rate] - before[rate]));
            program.upper[row] = scale * (limits.change(rate) * dt - (after[rate] - before[rate]));
        }
    }
}
