package io.clearway.navigate.route;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** The cost for a ball to reach the goal from each cell of its grid, searched backward on demand. */
final class CostField {
    /** How much longer a stretch with no room to spare seems. */
    static final double TIGHT_PENALTY = 0.6;

    private static final byte UNSEEN = 0;
    /** Marks a cell at the goal; the others that have been reached hold 1 plus the step that led to them. */
    private static final byte SEED = 32;
    /** Added once a cell's cost is final, or once it is known to be barred. */
    private static final byte SETTLED = 64;

    private static final double DIAGONAL_EXTRA = Math.sqrt(2) - 1;

    /** The cost of the best way from a point, or infinity, and a point some way along it. */
    record Way(double cost, Position aim) {}

    /** Where the ball ends up, give or take {@code slop}. */
    record End(Position place, double slop) {}

    /**
     * @param greed 1 for exact costs; more finds sooner a way that is at most so many times as dear
     * @param squeeze a further penalty, which sets in only where next to no room is left
     */
    record Pricing(double greed, double squeeze) {
        static final Pricing PLAIN = new Pricing(1, 0);

        /** How long a metre seems in an open cell. */
        double of(BallGrid grid, int index) {
            double tightness = grid.tightness(index);
            return 1 + tightness * (TIGHT_PENALTY + squeeze * tightness * tightness);
        }
    }

    private final BallGrid grid;
    private final IntPredicate allowed;
    private final Pricing pricing;
    private final int focusColumn;
    private final int focusRow;
    private final int focusLayer;
    private final float[] costs;
    private final byte[] marks;
    private final CellQueue open = new CellQueue();

    /**
     * @param focus where the first question will be about
     * @param allowed which of the grid's open cells may be used
     */
    CostField(BallGrid grid, End end, Position focus, IntPredicate allowed, Pricing pricing) {
        this.grid = grid;
        this.allowed = allowed;
        this.pricing = pricing;
        costs = new float[grid.size()];
        marks = new byte[grid.size()];
        int focused = Math.max(0, grid.cellAt(focus.x(), focus.y(), focus.z()));
        focusColumn = focused % grid.columns;
        focusRow = focused / grid.columns % grid.rows;
        focusLayer = focused / (grid.columns * grid.rows);
        grid.forEachNear(end.place, end.slop + grid.cell, index -> {
            if (isUsable(index)) {
                reach(index, grid.center(index).distanceTo(end.place), SEED);
            }
        });
    }

    Way wayFrom(Position point, double lookAhead) {
        int index = entry(point);
        if (index < 0) {
            return new Way(Double.POSITIVE_INFINITY, point);
        }
        double cost = costs[index] + grid.center(index).distanceTo(point);
        for (double walked = 0; walked < lookAhead && arrival(index) != SEED; ) {
            walked += grid.stepLengths[arrival(index) - 1];
            index -= grid.steps[arrival(index) - 1];
        }
        return new Way(cost, grid.center(index));
    }

    /** The cells of the best way from a point; none if it is cut off. */
    List<Integer> cellsFrom(Position point) {
        List<Integer> cells = new ArrayList<>();
        for (int index = entry(point);
                index >= 0;
                index = arrival(index) == SEED ? -1 : index - grid.steps[arrival(index) - 1]) {
            cells.add(index);
        }
        return cells;
    }

    /** The best of the cells around a point, or -1. It looks further out only if the point is inside some margin. */
    private int entry(Position point) {
        double best = Double.POSITIVE_INFINITY;
        int bestCell = -1;
        for (int side = 2; side <= 4 && bestCell < 0; side += 2) {
            double first = (1 - side) / 2.0;
            for (int k = 0; k < (grid.spatial ? side : 1); k++) {
                for (int n = 0; n < side * side; n++) {
                    int row = n / side;
                    int index = grid.cellAt(
                            point.x() + (first + n - row * side) * grid.cell,
                            point.y() + (first + row) * grid.cell,
                            point.z() + (first + k) * grid.cell);
                    if (index >= 0 && settle(index)) {
                        double cost = costs[index] + grid.center(index).distanceTo(point);
                        bestCell = cost < best ? index : bestCell;
                        best = cost < best ? cost : best;
                    }
                }
            }
        }
        return bestCell;
    }

    /** Searches on until a cell's cost is final, and returns whether it has one. */
    private boolean settle(int wanted) {
        if (!isUsable(wanted)) {
            return false;
        }
        while (marks[wanted] < SETTLED && !open.isEmpty()) {
            int index = open.poll();
            if (marks[index] < SETTLED) {
                expand(index);
            }
        }
        return marks[wanted] > SETTLED;
    }

    private void expand(int index) {
        Cancellation.check();
        marks[index] += SETTLED;
        for (int step = 0; step < grid.steps.length; step++) {
            int next = index + grid.steps[step];
            if (marks[next] < SETTLED && isUsable(next)) {
                reach(next, costs[index] + grid.stepLengths[step] * pricing.of(grid, next), step + 1);
            }
        }
    }

    private boolean isUsable(int index) {
        if (marks[index] == UNSEEN && !(allowed.test(index) && grid.isOpen(index))) {
            marks[index] = SETTLED;
        }
        return marks[index] != SETTLED;
    }

    private int arrival(int index) {
        return marks[index] - SETTLED;
    }

    private void reach(int index, double cost, int arrival) {
        if (marks[index] == UNSEEN || (float) cost < costs[index]) {
            costs[index] = (float) cost;
            marks[index] = (byte) arrival;
            open.add(index, (float) (cost + pricing.greed * grid.cell * cellsToFocus(index)));
        }
    }

    /** In 2-D, the length of the shortest way over open ground, which spares most cells a visit. */
    private double cellsToFocus(int index) {
        int line = index / grid.columns;
        int across = Math.abs(index - line * grid.columns - focusColumn);
        if (!grid.spatial) {
            int along = Math.abs(line - focusRow);
            return Math.max(across, along) + DIAGONAL_EXTRA * Math.min(across, along);
        }
        double along = line % grid.rows - focusRow;
        double up = line / grid.rows - focusLayer;
        return Math.sqrt((double) across * across + along * along + up * up);
    }
}
