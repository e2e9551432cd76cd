package io.clearway.core.qp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A compressed-column matrix whose pattern is learnt from the code that fills it. The first pass of {@link #add} calls
 * is recorded; after {@link #freeze} each pass must make the same calls in the same order, and allocates nothing.
 */
public final class SparseMatrix {
    private record Entry(int row, int column, double value) {
        long place() {
            return (long) column << 32 | row;
        }
    }

    final int rows;
    final int columns;
    int[] columnStarts = {};
    int[] rowIndices = {};
    double[] values = {};
    private final List<Entry> recorded = new ArrayList<>();
    private int[] slotOfCall = {};
    private int call;
    private boolean frozen;

    public SparseMatrix(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
    }

    /** Adds to one entry. */
    public void add(int row, int column, double value) {
        if (frozen) {
            values[slotOfCall[call++]] += value;
        } else {
            recorded.add(new Entry(row, column, value));
        }
    }

    /** Starts another pass, with every value at zero. */
    public void clear() {
        Arrays.fill(values, 0);
        call = 0;
    }

    /** Fixes the pattern, keeping the values of the first pass. */
    public void freeze() {
        long[] places =
                recorded.stream().mapToLong(Entry::place).distinct().sorted().toArray();
        slotOfCall = recorded.stream()
                .mapToInt(entry -> Arrays.binarySearch(places, entry.place()))
                .toArray();
        rowIndices = Arrays.stream(places).mapToInt(place -> (int) place).toArray();
        columnStarts = new int[columns + 1];
        for (long place : places) {
            columnStarts[(int) (place >> 32) + 1]++;
        }
        Arrays.parallelPrefix(columnStarts, Integer::sum);
        values = new double[places.length];
        frozen = true;
        recorded.forEach(entry -> add(entry.row, entry.column, entry.value));
        recorded.clear();
    }
}
