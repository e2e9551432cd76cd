package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.Z;

import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.qp.QuadraticProgram;
import io.clearway.core.qp.SparseMatrix;
import java.util.Arrays;

/** The QP's cost: squared distance from the reference in the layout's units, and each slack's price. */
final class TrackingCost {
    private static final double ANGLE_WEIGHT = 0.5;
    /** The last stage stands for all that follows it. */
    private static final double TERMINAL_WEIGHT = 2;

    private final QpLayout layout;
    private final double[] linear;
    private final int[] heldAngles;
    private final double perStep;

    TrackingCost(QpLayout layout, RobotSpec spec, QuadraticProgram program) {
        this.layout = layout;
        linear = program.linearCost;
        heldAngles = Arrays.stream(spec.dynamics().angles())
                .filter(angle -> !layout.hasColumn(State.rateOf(angle)))
                .toArray();
        perStep = QpLayout.RESPONSE / spec.tuning().dt();
        SparseMatrix square = program.quadraticCost;
        double held = ANGLE_WEIGHT * perStep * perStep;
        for (int stage = 1; stage <= layout.horizon; stage++) {
            for (int entry : layout.entries) {
                square.add(layout.column(stage, entry), layout.column(stage, entry), weight(stage, entry));
            }
            for (int angle : heldAngles) {
                int column = layout.column(stage, angle);
                square.add(column, column, held);
                if (stage > 1) {
                    int before = layout.column(stage - 1, angle);
                    square.add(before, before, held);
                    square.add(before, column, -held);
                }
            }
            // Slack and elastic columns are scaled by their prices.
            for (int column = layout.elasticColumn(stage); column < stage * layout.columnsPerStage; column++) {
                square.add(column, column, 1);
            }
        }
        square.freeze();
    }

    void aim(double[][] nominal, double[][] reference) {
        for (int stage = 1; stage <= layout.horizon; stage++) {
            for (int entry : layout.entries) {
                linear[layout.column(stage, entry)] =
                        weight(stage, entry) * (nominal[stage][entry] - reference[stage][entry]) / layout.unit[entry];
            }
            for (int angle : heldAngles) {
                int rate = State.rateOf(angle);
                double pull =
                        ANGLE_WEIGHT * perStep * (nominal[stage][rate] - reference[stage][rate]) / layout.unit[rate];
                linear[layout.column(stage, angle)] += pull;
                if (stage > 1) {
                    linear[layout.column(stage - 1, angle)] -= pull;
                }
            }
        }
    }

    private double weight(int stage, int entry) {
        return (entry <= Z || entry == SPEED ? 1 : ANGLE_WEIGHT)
                * (stage == layout.horizon && entry < SPEED ? TERMINAL_WEIGHT : 1);
    }
}
