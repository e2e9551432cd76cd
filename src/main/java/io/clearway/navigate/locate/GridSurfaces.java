package io.clearway.navigate.locate;

import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.OccupancyGrid.Cell;

/**
 * The surfaces of a map that was measured. Its occupied cells are where beams ended, so a surface runs down the middle of
 * them, and the edge of the unknown is none. Only a wall too thick to have been measured is taken by its face.
 */
public final class GridSurfaces {
    /** A patch is fitted to the occupied cells within this many, weighted by a Gaussian of {@link #BLUR} cells. */
    private static final int RADIUS = 3;

    private static final double BLUR = 1.6;
    /** What a cell with no free neighbour counts for. Beams clear stray cells before a wall, but none behind it. */
    private static final double BURIED = 0.35;
    /** Cells are a line if their variance across is less than this share of that along. */
    private static final double SLENDER = 0.55;
    /** Cells of depth from which a wall must have been drawn. */
    private static final int DRAWN = 6;

    private static final int[][] SIDES = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

    private final OccupancyGrid grid;
    private final SurfaceMap map;

    private GridSurfaces(OccupancyGrid grid, SurfaceMap map) {
        this.grid = grid;
        this.map = map;
    }

    public static SurfaceMap of(OccupancyGrid grid) {
        SurfaceMap map = new SurfaceMap(SurfaceMap.Accuracy.ofCells(grid.resolution()));
        map.reset(grid.extent());
        GridSurfaces surfaces = new GridSurfaces(grid, map);
        for (int row = 0; row < grid.height(); row++) {
            for (int column = 0; column < grid.width(); column++) {
                if (surfaces.occupied(column, row)) {
                    surfaces.trace(column, row);
                }
            }
        }
        surfaces.markFree();
        return map;
    }

    private boolean occupied(int column, int row) {
        return grid.at(column, row) == Cell.OCCUPIED;
    }

    private boolean isExposed(int column, int row) {
        for (int[] side : SIDES) {
            if (grid.at(column + side[0], row + side[1]) == Cell.FREE) {
                return true;
            }
        }
        return false;
    }

    private void trace(int column, int row) {
        boolean measured = false;
        for (int[] side : SIDES) {
            if (!occupied(column + side[0], row + side[1])) {
                if (isDrawn(column, row, side)) {
                    add(column + 0.5 * side[0], row + 0.5 * side[1], side[0], side[1], false);
                } else {
                    measured = true;
                }
            }
        }
        if (measured) {
            fit(column, row);
        }
    }

    /** Whether a solid square lies behind a cell's side. A thin wall seen from its end has none. */
    private boolean isDrawn(int column, int row, int[] side) {
        for (int hand = -1; hand <= 1; hand += 2) {
            boolean solid = true;
            for (int i = 0; solid && i < DRAWN * DRAWN; i++) {
                int back = i / DRAWN;
                int aside = hand * (i % DRAWN);
                solid = occupied(column - back * side[0] + aside * side[1], row - back * side[1] + aside * side[0]);
            }
            if (solid) {
                return true;
            }
        }
        return false;
    }

    private void fit(int column, int row) {
        LineFit line = new LineFit();
        LineFit front = new LineFit();
        for (int dy = -RADIUS; dy <= RADIUS; dy++) {
            for (int dx = -RADIUS; dx <= RADIUS; dx++) {
                if (occupied(column + dx, row + dy)) {
                    double weight = Math.exp(-(dx * dx + dy * dy) / (2 * BLUR * BLUR));
                    line.add(dx, dy, weight);
                    front.add(dx, dy, weight * (isExposed(column + dx, row + dy) ? 1 : BURIED));
                }
            }
        }
        if (line.varianceAcross() < SLENDER * line.varianceAlong()) {
            Point normal = line.normal();
            double shift = front.offsetAlong(normal);
            add(column + shift * normal.x(), row + shift * normal.y(), normal.x(), normal.y(), true);
        } else {
            add(column, row, 0, 0, true);
        }
    }

    private void add(double column, double row, double normalX, double normalY, boolean bothSides) {
        Point place = grid.place(column + 0.5, row + 0.5);
        Pose normal = new Pose(0, 0, grid.origin().yaw()).then(new Pose(normalX, normalY, 0));
        map.add(place.x(), place.y(), normal.x(), normal.y(), bothSides);
    }

    private void markFree() {
        Pose toGrid = grid.origin().inverse();
        double cos = Math.cos(toGrid.yaw());
        double sin = Math.sin(toGrid.yaw());
        for (int row = 0; row < map.rows(); row++) {
            for (int column = 0; column < map.columns(); column++) {
                double x = toGrid.x() + cos * map.centreX(column) - sin * map.centreY(row);
                double y = toGrid.y() + sin * map.centreX(column) + cos * map.centreY(row);
                if (grid.at((int) Math.floor(x / grid.resolution()), (int) Math.floor(y / grid.resolution()))
                        == Cell.FREE) {
                    map.free().set(row * map.columns() + column);
                }
            }
        }
    }
}
