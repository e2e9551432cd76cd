package io.clearway.navigate.sense;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Shapes;
import io.clearway.navigate.sense.Tile.Mark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Covers marks with a few thin convex pieces. A wall is then one contact for the barrier rows, not dozens, and a door
 * keeps its width. A set of marks is split at gaps and at bends until each part is thin, and each part gives its hull.
 */
final class PieceFitter {
    /** Metres by which pieces are grown: a corner between two marks stands out by up to this. */
    static final double PADDING = 0.01;
    /** Metres. It bounds the free space that a hull takes in. */
    private static final double THICKEST = 0.025;
    /** Metres by which a hull's vertex must stand out to be kept. */
    private static final double LEAST_BULGE = 0.001;

    private static final double[] FLAT = {};

    private final double widestGap;
    private final List<Convex> pieces = new ArrayList<>();
    private Mark[] marks = new Mark[64];
    private Mark[] hull = new Mark[130];
    private double[] keys = new double[64];
    private int count;

    /** @param widestGap marks that are further apart are never joined */
    PieceFitter(double widestGap) {
        this.widestGap = widestGap;
    }

    void add(Mark mark) {
        if (count == marks.length) {
            marks = Arrays.copyOf(marks, 2 * count);
            keys = new double[2 * count];
            hull = new Mark[4 * count + 2];
        }
        marks[count++] = mark;
    }

    /** The pieces for the marks added since the last call. The list is reused. */
    List<Convex> fit() {
        pieces.clear();
        if (count > 0) {
            split(0, count);
        }
        count = 0;
        return pieces;
    }

    private void split(int from, int to) {
        Mark one = farthestFrom(marks[from], from, to);
        Mark other = farthestFrom(one, from, to);
        double length = distance(one, other);
        if (length < LEAST_BULGE) {
            pieces.add(Shapes.circle(one.x, one.y, PADDING));
            return;
        }
        double alongX = (other.x - one.x) / length;
        double alongY = (other.y - one.y) / length;
        sortAlong(-alongY, alongX, from, to);
        double chord = alongX * one.y - alongY * one.x;
        double thickness = keys[to - 1] - keys[from];
        Mark bend = marks[keys[to - 1] - chord > chord - keys[from] ? to - 1 : from];
        // The two faces of a thin wall part across it.
        int cut = gapOver(2 * THICKEST, from, to);
        if (cut < 0) {
            sortAlong(alongX, alongY, from, to);
            cut = gapOver(widestGap, from, to);
        }
        if (cut >= 0) {
            split(from, cut);
            split(cut, to);
        } else if (thickness <= THICKEST || to - from <= 2) {
            pieces.add(hullOf(from, to));
        } else {
            splitAt(bend, from, to);
        }
    }

    /** Both parts get the mark at the bend, so that their pieces meet. */
    private void splitAt(Mark bend, int from, int to) {
        int at = from + 1;
        while (at < to - 2 && marks[at] != bend) {
            at++;
        }
        Mark shared = marks[at];
        split(from, at + 1);
        marks[at] = shared;
        split(at, to);
    }

    private int gapOver(double least, int from, int to) {
        int cut = -1;
        double widest = least;
        for (int i = from + 1; i < to; i++) {
            if (keys[i] - keys[i - 1] > widest) {
                widest = keys[i] - keys[i - 1];
                cut = i;
            }
        }
        return cut;
    }

    /** Andrew's monotone chain, on marks that are sorted along their length. */
    private Convex hullOf(int from, int to) {
        int size = 0;
        for (int side = 0; side < 2; side++) {
            int fixed = size + 1;
            for (int i = 0; i < to - from; i++) {
                Mark next = marks[side == 0 ? from + i : to - 1 - i];
                while (size > fixed && !turnsLeft(hull[size - 2], hull[size - 1], next)) {
                    size--;
                }
                hull[size++] = next;
            }
            size--;
        }
        double[] x = new double[size];
        double[] y = new double[size];
        for (int i = 0; i < size; i++) {
            x[i] = hull[i].x;
            y[i] = hull[i].y;
        }
        return Shapes.restored(x, y, FLAT, PADDING);
    }

    private static boolean turnsLeft(Mark a, Mark b, Mark c) {
        return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x) > LEAST_BULGE * distance(a, c);
    }

    /** Shell's sort, which needs no room of its own. */
    private void sortAlong(double dx, double dy, int from, int to) {
        for (int i = from; i < to; i++) {
            keys[i] = dx * marks[i].x + dy * marks[i].y;
        }
        for (int stride = (to - from) / 3 + 1; stride > 0; stride = stride == 2 ? 1 : stride / 3) {
            for (int i = from + stride; i < to; i++) {
                Mark mark = marks[i];
                double key = keys[i];
                int at = i;
                for (; at - stride >= from && keys[at - stride] > key; at -= stride) {
                    keys[at] = keys[at - stride];
                    marks[at] = marks[at - stride];
                }
                keys[at] = key;
                marks[at] = mark;
            }
        }
    }

    private Mark farthestFrom(Mark mark, int from, int to) {
        Mark farthest = mark;
        double most = 0;
        for (int i = from; i < to; i++) {
            double apart = distance(mark, marks[i]);
            if (apart > most) {
                most = apart;
                farthest = marks[i];
            }
        }
        return farthest;
    }

    private static double distance(Mark a, Mark b) {
        return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
    }
}
