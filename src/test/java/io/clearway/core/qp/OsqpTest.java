package io.clearway.core.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OsqpTest {
    private final QuadraticProgram program = new QuadraticProgram(2, 2);
    private Osqp solver;

    /** The point nearest (1, 2) with x + y at most 1; a second row on x + y starts out loose. */
    @BeforeEach
    void setUp() {
        for (int i = 0; i < 2; i++) {
            program.quadraticCost.add(i, i, 1);
            program.linearCost[i] = -(i + 1);
            program.constraints.add(0, i, 1);
            program.constraints.add(1, i, 1);
            program.lower[i] = -10;
        }
        program.upper[0] = 1;
        program.upper[1] = 10;
        program.quadraticCost.freeze();
        program.constraints.freeze();
        solver = new Osqp(program, new Osqp.Settings(0.5, 1e-8, 2000));
    }

    @AfterEach
    void tearDown() {
        solver.close();
    }

    private void assertSolves() {
        assertThat(solver.solve(100_000)).isTrue();
        assertThat(program.primal).containsExactly(new double[] {0, 1}, within(1e-6));
    }

    @Test
    void findsTheProjection() {
        assertSolves();
    }

    @Test
    void refusesAnAnswerToNaNAndThenRecovers() {
        program.linearCost[0] = Double.NaN;
        assertThat(solver.solve(100_000)).isFalse();
        program.linearCost[0] = -1;
        assertSolves();
    }

    @Test
    void refusesAnInfeasibleProgramAndThenRecovers() {
        program.lower[1] = 5;
        assertThat(solver.solve(100_000)).isFalse();
        program.lower[1] = -10;
        assertSolves();
    }

    @Test
    void anIterationLimitCutsTheSolveOff() {
        solver.solve(2);
        assertThat(solver.iterations()).isEqualTo(2);
    }

    @Test
    void aClosedSolverThrowsAndDoesNotCrash() {
        solver.close();
        assertThatThrownBy(() -> solver.solve(100_000)).isInstanceOf(IllegalStateException.class);
    }
}
