package io.clearway.app.calibrate;

import io.clearway.adapter.base.DriveModel.Response;
import io.clearway.core.input.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * The least-squares fit of power = deadband + speed / slope, for each wheel in each direction, with one turn duty on top in
 * every spin. A centre of mass that is off the axle pushes a spinning robot along, with the square of the turn rate. That is
 * fitted too, only so that it is not taken for a difference between the directions.
 *
 * @param responses by their keys in the calibration file
 * @param misfit the size of what is left unexplained, in power
 */
record MotorLines(Map<String, Response> responses, double turnDuty, double misfit) {
    private static final List<String> KEYS =
            List.of("left_forward", "left_backward", "right_forward", "right_backward");
    private static final int PUSH_COLUMN = 2 * KEYS.size();
    /** The push makes the lines less certain, so it is kept only if it leaves under this share of the misfit. */
    private static final double PUSH_MISFIT_SHARE = 0.5;
    /** A smaller turn duty is within the fit's noise. */
    private static final double LEAST_TURN_DUTY = 0.04;

    /** A run's steady wheel speeds. */
    record Steady(Run run, double left, double right) {}

    static MotorLines fit(List<Steady> runs) {
        MotorLines plain = fit(runs, false);
        MotorLines pushed = fit(runs, true);
        return pushed.misfit < PUSH_MISFIT_SHARE * plain.misfit ? pushed : plain;
    }

    private static MotorLines fit(List<Steady> runs, boolean pushes) {
        MotorLines withDrag = fit(runs, pushes, true);
        return withDrag.turnDuty >= LEAST_TURN_DUTY ? withDrag : fit(runs, pushes, false);
    }

    private static MotorLines fit(List<Steady> runs, boolean pushes, boolean drags) {
        int turnColumn = PUSH_COLUMN + (pushes ? 1 : 0);
        DMatrixRMaj terms = new DMatrixRMaj(2 * runs.size(), turnColumn + (drags ? 1 : 0));
        DMatrixRMaj powers = new DMatrixRMaj(terms.numRows, 1);
        for (int row = 0; row < terms.numRows; row++) {
            Steady steady = runs.get(row / 2);
            boolean left = row % 2 == 0;
            double power = left ? steady.run.leftPower() : steady.run.rightPower();
            int line = (left ? 0 : 2) + (power > 0 ? 0 : 1);
            powers.set(row, Math.abs(power));
            terms.set(row, 2 * line, 1);
            terms.set(row, 2 * line + 1, Math.signum(power) * (left ? steady.left : steady.right));
            if (pushes) {
                terms.set(row, PUSH_COLUMN, Math.signum(power) * Math.pow(steady.right - steady.left, 2));
            }
            if (drags && steady.run.spins()) {
                terms.set(row, turnColumn, 1);
            }
        }
        DMatrixRMaj found = new DMatrixRMaj(terms.numCols, 1);
        if (!CommonOps_DDRM.solve(terms, powers, found)) {
            found.fill(Double.NaN);
        }
        Map<String, Response> responses = new LinkedHashMap<>();
        for (int line = 0; line < KEYS.size(); line++) {
            double deadband = found.get(2 * line);
            responses.put(
                    KEYS.get(line),
                    new Response(
                            Json.round(Math.max(0, deadband)), Json.round((1 - deadband) / found.get(2 * line + 1))));
        }
        CommonOps_DDRM.multAdd(-1, terms, found, powers);
        return new MotorLines(responses, drags ? found.get(turnColumn) : 0, NormOps_DDRM.normF(powers));
    }
}
