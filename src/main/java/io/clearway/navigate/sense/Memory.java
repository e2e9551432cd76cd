package io.clearway.navigate.sense;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Layer;
import io.clearway.navigate.sense.Tile.Mark;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The still things that have been seen. Returns are averaged into marks, which stay until later beams pass through
 * them. Tiles lie on a torus, so the memory is bounded: a tile gives way to one that is a whole torus away.
 */
final class Memory {
    /** Metres within which a return joins a mark, at least and at most. Between them it is three deviations. */
    static final double LEAST_GATE = 0.015;

    private static final double WIDEST_GATE = 0.08;
    private static final int TORUS = 128;
    /** A mark is the mean of about this many of the latest returns, so it follows a pose that drifts. */
    private static final double RETURNS_IN_MEAN = 12;
    /** Scans that must see through a mark to remove it. */
    private static final double MISSES_TO_CLEAR = 3;
    /** Metres: the thinnest thing that is kept where beams are further apart, and may pass on both sides of it. */
    private static final double THINNEST = 0.02;
    /** Metres that a mark may move before its tile is fitted again. */
    private static final double DRIFT = 0.004;
    /** Metres beyond its edges from which a tile takes marks, so that its pieces meet its neighbours'. */
    private static final double OVERLAP = 0.03;

    private final @Nullable Tile[] torus = new Tile[TORUS * TORUS];
    private final List<Tile> tiles = new ArrayList<>();
    private final List<Tile> found = new ArrayList<>();
    private final PieceFitter fitter;

    Memory(double widestGap) {
        fitter = new PieceFitter(widestGap);
    }

    static double gate(double deviation) {
        return Math.min(WIDEST_GATE, Math.max(LEAST_GATE, 3 * deviation));
    }

    void add(Returns returns, int beam, Accuracy accuracy) {
        double x = returns.x(beam);
        double y = returns.y(beam);
        double time = returns.time();
        double gate = gate(accuracy.at(returns.ranges[beam], returns.averaged[beam]));
        // A range's noise lies along its beam. A gate as wide across it would cut the ends off things.
        double squeeze = gate / gate(accuracy.across(returns.ranges[beam]));
        Mark mark = nearest(x, y, gate, returns.alongX[beam], returns.alongY[beam], squeeze);
        double weight = 1 / (gate * gate);
        if (mark == null) {
            mark = new Mark();
            mark.x = mark.fittedX = x;
            mark.y = mark.fittedY = y;
            mark.bornAt = time;
            Tile tile = tileFor(Tile.indexOf(x), Tile.indexOf(y));
            tile.marks.add(mark);
            if (!covers(tile.pieces.obstacles(), x, y)) {
                changedAt(x, y);
            }
        }
        mark.weight = Math.min(mark.weight + weight, Math.max(mark.weight, RETURNS_IN_MEAN * weight));
        mark.x += (x - mark.x) * weight / mark.weight;
        mark.y += (y - mark.y) * weight / mark.weight;
        mark.misses = 0;
        mark.hitAt = time;
        if (squared(mark.x - mark.fittedX, mark.y - mark.fittedY) > DRIFT * DRIFT) {
            moved(mark);
        }
    }

    /** A mark belongs to the tile of its fitted place. */
    private void moved(Mark mark) {
        Tile before = tileFor(Tile.indexOf(mark.fittedX), Tile.indexOf(mark.fittedY));
        changedAt(mark.fittedX, mark.fittedY);
        Tile after = tileFor(Tile.indexOf(mark.x), Tile.indexOf(mark.y));
        if (!after.equals(before)) {
            before.marks.remove(mark);
            after.marks.add(mark);
        }
        mark.fittedX = mark.x;
        mark.fittedY = mark.y;
        changedAt(mark.x, mark.y);
    }

    private static boolean covers(List<Convex> pieces, double x, double y) {
        for (int i = 0; i < pieces.size(); i++) {
            if (pieces.get(i).distanceToPoint(x, y, 0) < DRIFT - PieceFitter.PADDING) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Mark nearest(double x, double y, double gate, double alongX, double alongY, double squeeze) {
        Mark nearest = null;
        double least = gate * gate;
        findTiles(x, y, gate);
        for (int t = 0; t < found.size(); t++) {
            List<Mark> marks = found.get(t).marks;
            for (int i = 0; i < marks.size(); i++) {
                double dx = marks.get(i).x - x;
                double dy = marks.get(i).y - y;
                double apart = squared(dx * alongX + dy * alongY, squeeze * (dx * alongY - dy * alongX));
                if (apart < least) {
                    least = apart;
                    nearest = marks.get(i);
                }
            }
        }
        return nearest;
    }

    /** Counts a miss for each mark near a place that a scan saw through, and removes those with too many. */
    void clear(Panorama view, Accuracy accuracy, double x, double y, double reach) {
        findTiles(x, y, reach);
        for (int t = 0; t < found.size(); t++) {
            List<Mark> marks = found.get(t).marks;
            for (int i = marks.size() - 1; i >= 0; i--) {
                Mark mark = marks.get(i);
                if (mark.hitAt < view.time()) {
                    double distance = view.aimAt(mark.x, mark.y);
                    double beyond = view.seenBeyond();
                    if (beyond > DRIFT && beyond > DRIFT + accuracy.at(distance, 2)) {
                        mark.misses += Math.min(1, THINNEST / view.spacing());
                        if (mark.misses >= MISSES_TO_CLEAR) {
                            remove(marks, i);
                        }
                    }
                }
            }
        }
    }

    /** Visits the marks within a distance of a place, and some beyond it. */
    void forMarksNear(double x, double y, double reach, Consumer<Mark> visitor) {
        findTiles(x, y, reach);
        for (int t = 0; t < found.size(); t++) {
            found.get(t).marks.forEach(visitor);
        }
    }

    /** Removes the marks in a disc that were made after a time. */
    void erase(double x, double y, double radius, double since) {
        findTiles(x, y, radius);
        for (int t = 0; t < found.size(); t++) {
            List<Mark> marks = found.get(t).marks;
            for (int i = marks.size() - 1; i >= 0; i--) {
                Mark mark = marks.get(i);
                if (mark.bornAt >= since && squared(mark.x - x, mark.y - y) < radius * radius) {
                    remove(marks, i);
                }
            }
        }
    }

    /** Removes the marks that were last hit before a time, except near a place. Returns whether there were any. */
    boolean forget(double before, double x, double y, double spared) {
        boolean any = false;
        for (Tile tile : tiles) {
            for (int i = tile.marks.size() - 1; i >= 0; i--) {
                Mark mark = tile.marks.get(i);
                if (mark.hitAt < before && squared(mark.x - x, mark.y - y) >= spared * spared) {
                    remove(tile.marks, i);
                    any = true;
                }
            }
        }
        return any;
    }

    private void remove(List<Mark> marks, int index) {
        Mark mark = marks.get(index);
        marks.set(index, marks.get(marks.size() - 1));
        marks.remove(marks.size() - 1);
        changedAt(mark.fittedX, mark.fittedY);
    }

    private void changedAt(double x, double y) {
        for (int column = Tile.indexOf(x - OVERLAP); column <= Tile.indexOf(x + OVERLAP); column++) {
            for (int row = Tile.indexOf(y - OVERLAP); row <= Tile.indexOf(y + OVERLAP); row++) {
                Tile tile = tileAt(column, row);
                if (tile != null) {
                    tile.changed = true;
                }
            }
        }
    }

    /** Adds the layers of the tiles near a box to a list. A layer is the same object until its tile changes. */
    void layersNear(Box box, double range, List<Layer> layers) {
        double reach = range + OVERLAP + PieceFitter.PADDING;
        findTiles(box.minX - reach, box.minY - reach, box.maxX + reach, box.maxY + reach);
        for (int t = 0; t < found.size(); t++) {
            Layer layer = fitted(found.get(t));
            if (!layer.obstacles().isEmpty()) {
                layers.add(layer);
            }
        }
    }

    List<Convex> pieces() {
        return tiles.stream().flatMap(tile -> fitted(tile).obstacles().stream()).toList();
    }

    private Layer fitted(Tile tile) {
        if (tile.changed) {
            tile.changed = false;
            for (int neighbour = 0; neighbour < 9 && !tile.marks.isEmpty(); neighbour++) {
                Tile other = tileAt(tile.column + neighbour % 3 - 1, tile.row + neighbour / 3 - 1);
                for (int i = 0; other != null && i < other.marks.size(); i++) {
                    Mark mark = other.marks.get(i);
                    if (Math.abs(mark.fittedX - (tile.column + 0.5) * Tile.SIDE) <= Tile.SIDE / 2 + OVERLAP
                            && Math.abs(mark.fittedY - (tile.row + 0.5) * Tile.SIDE) <= Tile.SIDE / 2 + OVERLAP) {
                        fitter.add(mark);
                    }
                }
            }
            tile.pieces = tile.marks.isEmpty() ? Tile.BARE : new Layer(fitter.fit(), null);
        }
        return tile.pieces;
    }

    private void findTiles(double x, double y, double reach) {
        findTiles(x - reach, y - reach, x + reach, y + reach);
    }

    private void findTiles(double left, double bottom, double right, double top) {
        found.clear();
        for (int column = Tile.indexOf(left); column <= Tile.indexOf(right); column++) {
            for (int row = Tile.indexOf(bottom); row <= Tile.indexOf(top); row++) {
                Tile tile = tileAt(column, row);
                if (tile != null) {
                    found.add(tile);
                }
            }
        }
    }

    private @Nullable Tile tileAt(int column, int row) {
        Tile tile = torus[slot(column, row)];
        return tile != null && tile.column == column && tile.row == row ? tile : null;
    }

    private Tile tileFor(int column, int row) {
        Tile tile = tileAt(column, row);
        if (tile == null) {
            tile = new Tile(column, row);
            tiles.remove(torus[slot(column, row)]);
            tiles.add(tile);
            torus[slot(column, row)] = tile;
        }
        return tile;
    }

    private static int slot(int column, int row) {
        return (column & (TORUS - 1)) * TORUS + (row & (TORUS - 1));
    }

    private static double squared(double dx, double dy) {
        return dx * dx + dy * dy;
    }
}
