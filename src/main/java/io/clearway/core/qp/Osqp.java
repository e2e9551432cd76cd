package io.clearway.core.qp;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerScope;

/** A native OSQP workspace, set up once for a program's pattern. The only class that calls the library. */
public final class Osqp implements QpSolver {
    public static final String NAME = "OSQP 0.6.3 (native)";

    /** The program must be scaled by its author: OSQP's own scaling would be redone at every update. */
    public record Settings(double rho, double tolerance, int maxIterations) {}

    private static final int SOLVED = 1;
    private static final int SOLVED_INACCURATE = 2;
    private static final int OUT_OF_ITERATIONS = -2;

    /** Native memory with a view that lives as long as it does, because making either allocates. */
    private record Vector(DoublePointer pointer, DoubleBuffer view) {
        static Vector over(DoublePointer pointer, int size) {
            return new Vector(pointer, pointer.capacity(size).limit(size).asBuffer());
        }

        static Vector of(double[] values) {
            return over(new DoublePointer(values), values.length);
        }

        DoublePointer load(double[] values) {
            view.put(0, values);
            return pointer;
        }
    }

    private final QuadraticProgram program;
    private final double rho;
    private final OsqpLibrary.OSQPWorkspace workspace = new OsqpLibrary.OSQPWorkspace();
    private final OsqpLibrary.OSQPInfo info;
    private final Vector cost;
    private final Vector lower;
    private final Vector upper;
    private final Vector entries;
    private final Vector primal;
    private final Vector dual;
    private boolean closed;
    private long solves;
    private long iterations;
    private long nanos;

    public Osqp(QuadraticProgram program, Settings settings) {
        this.program = program;
        rho = settings.rho;
        OsqpLibrary.OSQPSettings options = options(settings);
        cost = Vector.of(program.linearCost);
        lower = Vector.of(program.lower);
        upper = Vector.of(program.upper);
        entries = Vector.of(program.constraints.values);
        try (PointerScope scope = new PointerScope()) {
            scope.attach(options);
            OsqpLibrary.OSQPData data = new OsqpLibrary.OSQPData();
            data.n(program.primal.length);
            data.m(program.dual.length);
            data.P(compress(program.quadraticCost));
            data.A(compress(program.constraints));
            data.q(cost.pointer);
            data.l(lower.pointer);
            data.u(upper.pointer);
            int error = OsqpLibrary.osqp_setup(workspace, data, options);
            if (error != 0) {
                throw new IllegalStateException("OSQP refused the problem with error " + error);
            }
        }
        info = workspace.info();
        primal = Vector.over(workspace.solution().x(), program.primal.length);
        dual = Vector.over(workspace.solution().y(), program.dual.length);
    }

    private static OsqpLibrary.OSQPSettings options(Settings settings) {
        org.bytedeco.javacpp.Loader.load(OsqpLibrary.class);
        OsqpLibrary.OSQPSettings options = new OsqpLibrary.OSQPSettings();
        OsqpLibrary.osqp_set_default_settings(options);
        options.rho(settings.rho);
        options.alpha(1.5);
        options.scaling(0);
        options.eps_abs(settings.tolerance);
        options.eps_rel(settings.tolerance);
        options.max_iter(settings.maxIterations);
        options.check_termination(5);
        options.adaptive_rho_interval(25); // The default follows wall time, and runs would stop repeating.
        options.polish(0); // It calls malloc.
        options.verbose(0);
        return options;
    }

    private static OsqpLibrary.Csc compress(SparseMatrix matrix) {
        OsqpLibrary.Csc csc = new OsqpLibrary.Csc();
        csc.m(matrix.rows);
        csc.n(matrix.columns);
        csc.nz(-1);
        csc.nzmax(matrix.values.length);
        csc.p(new IntPointer(matrix.columnStarts));
        csc.i(new IntPointer(matrix.rowIndices));
        csc.x(new DoublePointer(matrix.values));
        return csc;
    }

    @Override
    public boolean solve(int mostIterations) {
        if (closed) {
            throw new IllegalStateException("the solver is closed");
        }
        long began = System.nanoTime();
        boolean usable = update(mostIterations) && OsqpLibrary.osqp_solve(workspace) == 0 && readAnswer();
        if (info.rho_updates() > 0) {
            // A step size adapted to one hard program would slow the easy ones after it.
            OsqpLibrary.osqp_update_rho(workspace, rho);
        }
        if (!usable) {
            // A NaN left in the warm start would poison every later solve.
            Arrays.fill(program.primal, 0);
            Arrays.fill(program.dual, 0);
        }
        solves++;
        iterations += info.iter();
        nanos += System.nanoTime() - began;
        return usable;
    }

    private boolean update(int mostIterations) {
        double[] values = program.constraints.values;
        return OsqpLibrary.osqp_update_bounds(workspace, lower.load(program.lower), upper.load(program.upper)) == 0
                && OsqpLibrary.osqp_update_lin_cost(workspace, cost.load(program.linearCost)) == 0
                && OsqpLibrary.osqp_update_A(workspace, entries.load(values), null, values.length) == 0
                && OsqpLibrary.osqp_update_max_iter(workspace, mostIterations) == 0
                && OsqpLibrary.osqp_warm_start(workspace, primal.load(program.primal), dual.load(program.dual)) == 0;
    }

    /** The status alone is not enough: NaN in the data comes back as "solved". */
    private boolean readAnswer() {
        int status = info.status_val();
        primal.view.get(0, program.primal);
        dual.view.get(0, program.dual);
        return (status == SOLVED || status == SOLVED_INACCURATE || status == OUT_OF_ITERATIONS)
                && finite(program.primal)
                && finite(program.dual);
    }

    private static boolean finite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    public long solves() {
        return solves;
    }

    @Override
    public long iterations() {
        return iterations;
    }

    /** Time spent in all solves, updates and factorisation included. */
    public long nanos() {
        return nanos;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            OsqpLibrary.osqp_cleanup(workspace);
            List.of(cost, lower, upper, entries).forEach(vector -> vector.pointer.close());
        }
    }
}
