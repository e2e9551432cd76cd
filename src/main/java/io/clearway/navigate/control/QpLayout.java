package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.Z;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.qp.SparseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Names the QP's columns and rows, stage by stage from 1 to N. Columns are deviations from the nominal trajectory in
 * units that make each about as costly as the next, which stands in for OSQP's own scaling.
 *
 * <p>Accelerations are differences of rates, and a turn rate that may jump is a difference of angles, so neither needs
 * a column.
 */
final class QpLayout {
    static final int CONTACTS = 4;
    /** The time in which a tracking error is worked off. */
    static final double RESPONSE = 0.25;

    private static final int NONE = -1;

    final int horizon;
    /** The unit of each state entry. */
    final double[] unit = new double[State.SIZE];
    /** The state entries that have a column, and those of them that have a dynamics row. */
    final int[] entries;

    final int[] integrated;
    /** The rates with a row for their range, and those with a row for their change. */
    final int[] bounded;

    final int[] ramped;
    final int columnsPerStage;
    final int rowsPerStage;
    private final int[] offsets = new int[State.SIZE];
    private final int orders;
    private final int firstBarrierRow;
    private final double dt;

    QpLayout(RobotSpec spec) {
        Dynamics dynamics = spec.dynamics();
        Limits limits = spec.limits();
        horizon = spec.tuning().horizon();
        dt = spec.tuning().dt();
        orders = spec.tuning().gamma().size();
        ramped = Arrays.stream(dynamics.rates()).filter(limits::ramps).toArray();
        // A speed limit far above the cruise speed never binds, and the rollout enforces it anyway.
        boolean farLimit = Math.min(limits.speed(), limits.reverseSpeed())
                >= 3 * spec.tuning().cruiseSpeed();
        bounded = Arrays.stream(dynamics.rates())
                .filter(rate -> rate != SPEED || !farLimit)
                .toArray();
        int[] pose = IntStream.concat(Arrays.stream(dynamics.axes()), Arrays.stream(dynamics.angles()))
                .toArray();
        entries = IntStream.concat(Arrays.stream(pose), Arrays.stream(ramped)).toArray();
        integrated = Arrays.stream(pose)
                .filter(entry -> entry <= Z || limits.ramps(State.rateOf(entry)))
                .toArray();
        Arrays.fill(offsets, NONE);
        for (int i = 0; i < entries.length; i++) {
            offsets[entries[i]] = i;
        }
        Arrays.setAll(unit, e -> (e <= Z || e == SPEED ? spec.radius() : 1) / (e >= SPEED ? RESPONSE : 1));
        columnsPerStage = entries.length + 1 + orders;
        firstBarrierRow = integrated.length + bounded.length + ramped.length + 1;
        rowsPerStage = firstBarrierRow + orders * CONTACTS;
    }

    boolean hasColumn(int entry) {
        return offsets[entry] != NONE;
    }

    int column(int stage, int entry) {
        return (stage - 1) * columnsPerStage + offsets[entry];
    }

    int elasticColumn(int stage) {
        return (stage - 1) * columnsPerStage + entries.length;
    }

    int slackColumn(int stage, int order) {
        return elasticColumn(stage) + order;
    }

    int dynamicsRow(int stage, int index) {
        return (stage - 1) * rowsPerStage + index;
    }

    int rangeRow(int stage, int index) {
        return dynamicsRow(stage, integrated.length + index);
    }

    int changeRow(int stage, int index) {
        return rangeRow(stage, bounded.length + index);
    }

    int slackRow(int stage) {
        return changeRow(stage, ramped.length);
    }

    int barrierRow(int stage, int order, int contact) {
        return dynamicsRow(stage, firstBarrierRow + (order - 1) * CONTACTS + contact);
    }

    /** Adds {@code slope} times the deviation of a state entry, in its physical unit, to a row. Stage 0 is fixed. */
    void add(SparseMatrix matrix, int row, int stage, int entry, double slope) {
        if (stage == 0) {
            return;
        }
        if (hasColumn(entry)) {
            matrix.add(row, column(stage, entry), slope * unit[entry]);
        } else {
            add(matrix, row, stage, State.angleOf(entry), slope / dt);
            add(matrix, row, stage - 1, State.angleOf(entry), -slope / dt);
        }
    }

    /** The deviation of a state entry in a solution, in its physical unit. */
    double deviation(double[] solution, int stage, int entry) {
        if (stage == 0) {
            return 0;
        }
        if (hasColumn(entry)) {
            return solution[column(stage, entry)] * unit[entry];
        }
        int angle = State.angleOf(entry);
        return (deviation(solution, stage, angle) - deviation(solution, stage - 1, angle)) / dt;
    }
}
