package io.clearway.core.qp;

/** Solves one program again and again as its values change. */
public interface QpSolver extends AutoCloseable {
    /**
     * Solves from the program's warm start, giving up after {@code mostIterations}.
     *
     * @return whether the program now holds a usable iterate
     */
    boolean solve(int mostIterations);

    /** The iterations of all solves so far. */
    long iterations();

    @Override
    void close();
}
