package io.clearway.core.qp;

/** Minimise x'Px/2 + q'x subject to lower &lt;= Ax &lt;= upper. P holds its upper triangle and never changes. */
public final class QuadraticProgram {
    public final SparseMatrix quadraticCost;
    public final SparseMatrix constraints;
    public final double[] linearCost;
    public final double[] lower;
    public final double[] upper;
    /** The warm start going into a solve, and the answer coming out. */
    public final double[] primal;
    /** The rows' multipliers, in and out like {@link #primal}. */
    public final double[] dual;

    public QuadraticProgram(int variables, int rows) {
        quadraticCost = new SparseMatrix(variables, variables);
        constraints = new SparseMatrix(rows, variables);
        linearCost = new double[variables];
        primal = new double[variables];
        lower = new double[rows];
        upper = new double[rows];
        dual = new double[rows];
    }
}
