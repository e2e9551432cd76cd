package io.clearway.navigate.sense;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.motion.SeenGround;
import java.util.Arrays;

/** When each cell about the robot was last crossed by a beam or stood on. The cells lie on a torus. */
final class FreeGround {
    /** Seconds for which ground that is out of sight still counts as free. */
    private static final double TRUSTED_FOR = 30;

    private static final int TORUS_BITS = 8;
    private static final int TORUS = 1 << TORUS_BITS;
    /** The most cells from the robot that are kept, which must be under half of the torus. */
    private static final int FARTHEST_CELLS = 116;
    /** In cells: the step along a beam. */
    private static final double STRIDE = 0.7;
    /** A window moves and grows by this many cells at a time, so that it is often the same as the last one. */
    private static final int WINDOW_STEP = 4;

    private final double cell;
    private final double reach;
    private final double[] seenAt = new double[TORUS * TORUS];
    /** Which turn of the torus each cell's time is about. */
    private final int[] laps = new int[TORUS * TORUS];

    private final long[] bits = new long[TORUS * TORUS / Long.SIZE];
    private SeenGround window = SeenGround.NONE;

    /** @param reach the metres from the robot within which the ground matters */
    FreeGround(double finestCell, double reach) {
        this.reach = reach;
        cell = Math.max(finestCell, reach / FARTHEST_CELLS);
        forget();
    }

    void forget() {
        Arrays.fill(seenAt, Double.NEGATIVE_INFINITY);
    }

    void see(Returns returns) {
        for (int beam = 0; beam < returns.size(); beam++) {
            double length = Math.min(returns.clearRange(beam), reach) / cell;
            double x = returns.fromX[beam] / cell;
            double y = returns.fromY[beam] / cell;
            for (double along = length; along > 0; along -= STRIDE) {
                mark(
                        (int) Math.floor(x + along * returns.alongX[beam]),
                        (int) Math.floor(y + along * returns.alongY[beam]),
                        returns.times[beam]);
            }
        }
    }

    /** The ground under the body is free, in a blind sector too. */
    void standOn(PlacedBody body, double time) {
        for (int part = 0; part < body.size(); part++) {
            Convex shape = body.part(part);
            for (int column = index(shape.box().minX); column <= index(shape.box().maxX); column++) {
                for (int row = index(shape.box().minY); row <= index(shape.box().maxY); row++) {
                    if (shape.distanceToPoint((column + 0.5) * cell, (row + 0.5) * cell, 0) <= cell / 2) {
                        mark(column, row, time);
                    }
                }
            }
        }
    }

    private void mark(int column, int row, double time) {
        seenAt[slot(column, row)] = time;
        laps[slot(column, row)] = lap(column, row);
    }

    /** The ground within a distance of a place. It is the same object as before if nothing in it has changed. */
    SeenGround around(double x, double y, double distance, double now) {
        int half = WINDOW_STEP * ((int) (Math.min(distance, reach) / cell) / WINDOW_STEP + 2);
        int side = 2 * half;
        int left = WINDOW_STEP * Math.floorDiv(index(x), WINDOW_STEP) - half;
        int bottom = WINDOW_STEP * Math.floorDiv(index(y), WINDOW_STEP) - half;
        int words = side * side / Long.SIZE;
        Arrays.fill(bits, 0, words, 0);
        for (int row = bottom, bit = 0; row < bottom + side; row++) {
            for (int column = left; column < left + side; column++, bit++) {
                if (now - seenAt[slot(column, row)] <= TRUSTED_FOR && laps[slot(column, row)] == lap(column, row)) {
                    bits[bit / Long.SIZE] |= 1L << (bit % Long.SIZE);
                }
            }
        }
        if (window.left() != left
                || window.bottom() != bottom
                || !Arrays.equals(bits, 0, words, window.bits(), 0, window.bits().length)) {
            window = new SeenGround(cell, left, bottom, side, Arrays.copyOf(bits, words));
        }
        return window;
    }

    private int index(double coordinate) {
        return (int) Math.floor(coordinate / cell);
    }

    private static int slot(int column, int row) {
        return (row & (TORUS - 1)) << TORUS_BITS | (column & (TORUS - 1));
    }

    private static int lap(int column, int row) {
        return (row >> TORUS_BITS << Short.SIZE) + (column >> TORUS_BITS);
    }
}
