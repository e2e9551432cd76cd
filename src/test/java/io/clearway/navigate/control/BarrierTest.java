package io.clearway.navigate.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Tuning;
import io.clearway.core.qp.QuadraticProgram;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BarrierTest {
    /** The paper's definition, as it stands. */
    private static double psi(int order, int k, double[] h, List<Double> gamma) {
        if (order == 0) {
            return h[k];
        }
        double now = psi(order - 1, k, h, gamma);
        return psi(order - 1, k + 1, h, gamma) - now + gamma.get(order - 1) * now;
    }

    private static double excess(int order, int k, double[] h, List<Double> gamma) {
        return psi(order - 1, k, h, gamma) - Math.pow(1 - gamma.get(order - 1), k) * psi(order - 1, 0, h, gamma);
    }

    @Property(tries = 200, seed = "1")
    void rowsOfAnyOrderEqualTheRecursiveDefinition(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        List<Double> gamma =
                random.doubles(random.nextInt(1, 7), 0.05, 1).boxed().toList();
        double[] h = random.doubles(13, -1, 1).toArray();
        BarrierChain chain = new BarrierChain(gamma, 12);
        for (int order = 1; order <= gamma.size(); order++) {
            for (int last = order; last <= 12; last++) {
                double row = chain.weight(order, last, 0) * h[0];
                for (int stage = 1; stage <= last; stage++) {
                    row += BarrierChain.involves(order, last, stage) ? chain.weight(order, last, stage) * h[stage] : 0;
                }
                assertThat(row).isCloseTo(excess(order, last - order + 1, h, gamma), within(1e-12));
            }
        }
    }

    /** A disc that nears a wall has h = its distance less the margin, so the QP's bounds can be worked out by hand. */
    @Test
    void theQpHoldsThoseRowsForARobotNearingAWall() {
        List<Double> gamma = List.of(0.3, 0.4, 0.5, 0.6);
        RobotSpec spec = RobotSpec.withDefaults(
                        "disc", new Body(List.of(Shapes.circle(0, 0, 0.5))), Fixtures.ROVER_LIMITS)
                .with(new Tuning(0.1, 8, gamma, 0.6, 0.01));
        QpLayout layout = new QpLayout(spec);
        QuadraticProgram program = new QuadraticProgram(8 * layout.columnsPerStage, 8 * layout.rowsPerStage);
        BarrierRows rows = new BarrierRows(layout, spec, program);
        double[] h = IntStream.rangeClosed(0, 8)
                .mapToDouble(k -> 0.15 - 0.002 * k * k)
                .toArray();
        rows.begin(State.atRest(0.51 + h[0], 2, 0), 0.01, 1);
        for (int stage = 1; stage <= 8; stage++) {
            rows.fill(stage, State.atRest(0.51 + h[stage], 2, 0), new Surroundings(Fixtures.room()));
            for (int order = 1; order <= Math.min(stage, 4); order++) {
                assertThat(-0.5 * program.lower[layout.barrierRow(stage, order, 0)])
                        .isCloseTo(excess(order, stage - order + 1, h, gamma), within(1e-12));
            }
        }
    }
}
