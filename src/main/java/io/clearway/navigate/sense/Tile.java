package io.clearway.navigate.sense;

import io.clearway.core.geometry.Layer;
import java.util.ArrayList;
import java.util.List;

/** One square of the memory: its marks, and the convex pieces that were last fitted to them. */
final class Tile {
    /** Metres. A change refits one tile, so this bounds what a scan costs and what a recording stores. */
    static final double SIDE = 1;

    static final Layer BARE = new Layer(List.of(), null);

    /** A spot on a surface: the weighted mean of the returns that fell near it. */
    static final class Mark {
        double x;
        double y;
        double weight;
        /** Scans that saw through it since one last hit it. */
        double misses;

        double bornAt;
        double hitAt;
        double fittedX;
        double fittedY;
    }

    final int column;
    final int row;
    final List<Mark> marks = new ArrayList<>();
    Layer pieces = BARE;
    boolean changed;

    Tile(int column, int row) {
        this.column = column;
        this.row = row;
    }

    static int indexOf(double coordinate) {
        return (int) Math.floor(coordinate / SIDE);
    }
}
