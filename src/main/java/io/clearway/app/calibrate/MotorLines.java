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
 * every spin.
 *
 * @param responses by their keys in the calibration file
 * @param misfit the size of what is left unexplained, in power
 */
record MotorLines(Map<String, Response> responses, double turnDuty, double misfit) {
    private static final List<String> KEYS =
            List.of("left_forward", "left_backward", "right_forward", "right_backward");
    private static final int TURN_COLUMN = 2 * KEYS.size();
    /** A smaller turn duty is within the fit's noise. */
    private static final double LEAST_TURN_DUTY = 0.04;

    /** A run's steady wheel speeds. */
    record Steady(Run run, double left, double right) {}

    static MotorLines fit(List<Steady> runs) {
        MotorLines withDrag = fit(runs, true);
        return withDrag.turnDuty >= LEAST_TURN_DUTY ? withDrag : fit(runs, false);
    }

    private static MotorLines fit(List<Steady> runs, boolean drags) {
        DMatrixRMaj terms = new DMatrixRMaj(2 * runs.size(), TURN_COLUMN + (drags ? 1 : 0));
        DMatrixRMaj powers = new DMatrixRMaj(terms.numRows, 1);
        for (int row = 0; row < terms.numRows; row++) {
            Steady steady = runs.get(row / 2);
            boolean left = row % 2 == 0;
            double power = left ? steady.run.leftPower() : steady.run.rightPower();
            int line = (left ? 0 : 2) + (power > 0 ? 0 : 1);
            powers.set(row, Math.abs(power));
            terms.set(row, 2 * line, 1);
            terms.set(row, 2 * line + 1, Math.signum(power) * (left ? steady.left : steady.right));
            if (drags && steady.run.spins()) {
                terms.set(row, TURN_COLUMN, 1);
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
        return new MotorLines(responses, drags ? found.get(TURN_COLUMN) : 0, NormOps_DDRM.normF(powers));
    }
}
