package io.clearway.core.motion;

/**
 * The ground about a robot that its lidar has lately seen free, as a square of cells. All outside it is unseen.
 *
 * @param cell a cell's side in metres
 * @param left the first column, counted from the world's origin, as {@code bottom} is the first row
 * @param side cells along each side
 * @param bits one for each cell, row by row
 */
@SuppressWarnings("ArrayRecordComponent") // The control thread reads it.
public record SeenGround(double cell, int left, int bottom, int side, long[] bits) {
    public static final SeenGround NONE = new SeenGround(1, 0, 0, 0, new long[0]);

    public boolean covers(double x, double y) {
        int column = (int) Math.floor(x / cell) - left;
        int row = (int) Math.floor(y / cell) - bottom;
        if (column < 0 || row < 0 || column >= side || row >= side) {
            return false;
        }
        int bit = row * side + column;
        return (bits[bit / Long.SIZE] >>> (bit % Long.SIZE) & 1) != 0;
    }
}
