package io.clearway.navigate.locate;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;

/** A map as ROS keeps it: square cells, in rows from the bottom. All cells are unknown at first, as is all around. */
public final class OccupancyGrid {
    public enum Cell {
        UNKNOWN,
        FREE,
        OCCUPIED
    }

    /** As many as a map that is read may have. */
    public static final int MAX_CELLS = 25_000_000;

    private static final Cell[] CELLS = Cell.values();

    private final Pose origin;
    private final double resolution;
    private final int width;
    private final int height;
    private final byte[] cells;

    /** The origin is the outer corner of the first cell, and the direction of the rows. */
    public OccupancyGrid(Pose origin, double resolution, int width, int height) {
        this.origin = origin;
        this.resolution = resolution;
        this.width = width;
        this.height = height;
        cells = new byte[Math.multiplyExact(width, height)];
    }

    public Cell at(int column, int row) {
        return column < 0 || row < 0 || column >= width || row >= height
                ? Cell.UNKNOWN
                : CELLS[cells[row * width + column]];
    }

    @SuppressWarnings("EnumOrdinal") // A byte a cell, never stored outside this object.
    public void set(int column, int row, Cell cell) {
        cells[row * width + column] = (byte) cell.ordinal();
    }

    /** Where a place that is given in cells from the origin lies on the map. */
    public Point place(double column, double row) {
        return origin.then(new Pose(column * resolution, row * resolution, 0)).position();
    }

    public Box extent() {
        Box box = new Box();
        for (int corner = 0; corner < 4; corner++) {
            Point point = place(corner % 2 * width, corner < 2 ? 0 : height);
            box.include(point.x(), point.y(), 0);
        }
        return box;
    }

    public Pose origin() {
        return origin;
    }

    public double resolution() {
        return resolution;
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }
}
