package io.clearway.navigate.locate;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How well a return in each cell would fit a map, and at level k the best of the 2^k by 2^k cells from there: the upper
 * bounds of Hess, Kohler, Rapp and Andor, "Real-time loop closure in 2D LIDAR SLAM", ICRA 2016.
 */
final class ScorePyramid {
    static final int TOP = 4;
    static final int FULL = 127;
    /** Empty cells before the first column and row, where a block of the top level can start and still reach in. */
    private static final int PAD = 1 << TOP;
    /** The score falls off as a Gaussian of this many of the map's cells, which forgives the search's coarse steps. */
    private static final double BLUR = 1.7;

    private static final int[] SCORES = IntStream.rangeClosed(0, Byte.MAX_VALUE)
            .map(steps -> (int) Math.round(FULL * Math.exp(-SurfaceMap.squaredCells(steps) / (2 * BLUR * BLUR))))
            .toArray();

    final byte[][] levels = new byte[TOP + 1][0];
    int width;
    int height;
    /** Metres: two of the map's cells. */
    double cell;

    double left;
    double bottom;

    void fill(SurfaceMap map) {
        cell = 2 * map.cell();
        left = map.centreX(0) - map.cell() / 2 - PAD * cell;
        bottom = map.centreY(0) - map.cell() / 2 - PAD * cell;
        width = map.columns() / 2 + PAD;
        height = map.rows() / 2 + PAD;
        int cells = width * height;
        if (levels[0].length < cells) {
            int room = Math.max(cells, levels[0].length * 5 / 4);
            Arrays.setAll(levels, level -> new byte[room]);
        }
        Arrays.fill(levels[0], 0, cells, (byte) 0);
        for (int row = 0; row + 1 < map.rows(); row += 2) {
            int at = (row / 2 + PAD) * width + PAD;
            for (int column = 0; column + 1 < map.columns(); column += 2) {
                levels[0][at++] = (byte) SCORES[
                        Math.min(
                                Math.min(map.squaredSteps(column, row), map.squaredSteps(column + 1, row)),
                                Math.min(map.squaredSteps(column, row + 1), map.squaredSteps(column + 1, row + 1)))];
            }
        }
        for (int level = 1; level <= TOP; level++) {
            byte[] below = levels[level - 1];
            byte[] above = levels[level];
            int half = 1 << (level - 1);
            // Running off a row's end reads the next row's padding, which is still empty that far in.
            System.arraycopy(below, 0, above, 0, cells);
            for (int at = 0; at + half < cells; at++) {
                above[at] = (byte) Math.max(below[at], below[at + half]);
            }
            for (int at = 0, up = half * width; up < cells; at++, up++) {
                above[at] = (byte) Math.max(above[at], above[up]);
            }
        }
    }
}
