package io.clearway.navigate.route;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Where a ball fits, cell by cell, worked out on demand. A cell is open if the ball fits anywhere in it, so no way that
 * exists is missing from the grid. The outermost cells are closed, so every open cell has all of its neighbours.
 */
final class BallGrid {
    /** Bounds the memory, at six bytes a cell with a field; a larger world gets larger cells. */
    private static final int MAX_CELLS = 3_000_000;
    /** In ball radii: a cell this small cannot reach across the thinnest wall and the ball's room on both sides. */
    private static final double CELL = 0.7;
    /** In body radii: the smallest cell, in 2-D and in 3-D, which bounds the work for a thin body. */
    private static final double LEAST_CELL = 0.125;

    private static final double LEAST_CELL_3D = 0.2;
    /** In body radii: the ground around the obstacles of a world without walls, enough to drive round them. */
    private static final double SURROUND = 3;
    /** Times that a cell is quartered in looking for a place where the ball fits. */
    private static final int REFINEMENTS = 5;
    /** Cells along the side of a tile, whose cells share one look into the world's index. */
    private static final int TILE = 8;

    private static final byte UNKNOWN = 0;
    private static final byte CLOSED = -1;
    /** Steps in which tightness is stored. */
    private static final int LEVELS = 100;

    final InnerBall ball;
    final double cell;
    final boolean spatial;
    /** For each neighbour: its index less the cell's, and its distance. */
    final int[] steps;

    final double[] stepLengths;
    final int columns;
    final int rows;
    private final int layers;
    private final World world;
    private final Box extent;
    private final double needed;
    private final double elbowRoom;
    /** UNKNOWN, CLOSED, or 1 plus the cell's tightness in LEVELS. */
    private final byte[] states;

    private final Convex[][] tiles;
    /** For open cells whose middle is too tight: a place where the ball fits. */
    private final Map<Integer, Position> nooks = new HashMap<>();

    BallGrid(RouteRequest request, InnerBall ball, Position goal) {
        this.ball = ball;
        world = request.world();
        spatial = request.spec().body().is3d();
        double radius = request.spec().radius();
        Position start = Position.of(request.start());
        extent = world.extent().include(start.x(), start.y(), start.z()).include(goal.x(), goal.y(), goal.z());
        extent.grow(world.bounds() == null ? SURROUND * radius : radius / 2);
        double volume = extent.width() * extent.height() * (spatial ? extent.depth() : 1);
        cell = Math.max(
                Math.max(CELL * ball.radius(), radius * (spatial ? LEAST_CELL_3D : LEAST_CELL)),
                Math.pow(volume / MAX_CELLS, spatial ? 1.0 / 3 : 0.5));
        extent.grow(cell);
        columns = (int) (extent.width() / cell) + 1;
        rows = (int) (extent.height() / cell) + 1;
        layers = spatial ? (int) (extent.depth() / cell) + 1 : 1;
        needed = ball.radius() + request.safeMargin();
        // A thin ball says little about the body, so it is drawn further toward the middle of a passage.
        elbowRoom = request.elbowRoom() + Math.max(0, request.spec().body().width() / 2 - ball.radius());
        int[] around = IntStream.range(spatial ? 0 : 9, spatial ? 27 : 18)
                .filter(n -> n != 13)
                .toArray();
        steps = new int[around.length];
        stepLengths = new double[around.length];
        for (int s = 0; s < around.length; s++) {
            int i = around[s] % 3 - 1;
            int j = around[s] / 3 % 3 - 1;
            int k = around[s] / 9 - 1;
            steps[s] = i + columns * (j + rows * k);
            stepLengths[s] = cell * Math.sqrt(i * i + j * j + k * k);
        }
        states = new byte[columns * rows * layers];
        tiles = new Convex[(columns / TILE + 1) * (rows / TILE + 1) * (layers / TILE + 1)][];
    }

    int size() {
        return states.length;
    }

    /** The cell that holds a point, or -1. */
    int cellAt(double x, double y, double z) {
        int i = (int) Math.floor((x - extent.minX) / cell);
        int j = (int) Math.floor((y - extent.minY) / cell);
        int k = spatial ? (int) Math.floor((z - extent.minZ) / cell) : 0;
        return i < 0 || j < 0 || k < 0 || i >= columns || j >= rows || k >= layers ? -1 : i + columns * (j + rows * k);
    }

    /** Visits the cells whose middles lie within a distance of a point. */
    void forEachNear(Position point, double distance, IntConsumer visitor) {
        int reach = (int) Math.ceil(distance / cell);
        for (int k = spatial ? -reach : 0; k <= (spatial ? reach : 0); k++) {
            for (int j = -reach; j <= reach; j++) {
                Cancellation.check();
                for (int i = -reach; i <= reach; i++) {
                    int index = cellAt(point.x() + i * cell, point.y() + j * cell, point.z() + k * cell);
                    if (index >= 0 && center(index).distanceTo(point) <= distance) {
                        visitor.accept(index);
                    }
                }
            }
        }
    }

    Position center(int index) {
        int line = index / columns;
        return spatial
                ? center(index - line * columns, line % rows, line / rows)
                : center(index - line * columns, line, 0);
    }

    /** A place in an open cell where the ball fits, or as good as fits. */
    Position placeIn(int index) {
        return nooks.getOrDefault(index, center(index));
    }

    boolean isOpen(int index) {
        if (states[index] == UNKNOWN) {
            classify(index);
        }
        return states[index] != CLOSED;
    }

    /** For an open cell: 0 with elbow room, up to 1 with no room to spare. */
    double tightness(int index) {
        return (states[index] - 1) * (1.0 / LEVELS);
    }

    private Position center(int i, int j, int k) {
        return new Position(
                extent.minX + (i + 0.5) * cell,
                extent.minY + (j + 0.5) * cell,
                spatial ? extent.minZ + (k + 0.5) * cell : 0);
    }

    private void classify(int index) {
        int i = index % columns;
        int j = index / columns % rows;
        int k = index / (columns * rows);
        if (i == 0 || j == 0 || i == columns - 1 || j == rows - 1 || (spatial && (k == 0 || k == layers - 1))) {
            states[index] = CLOSED;
            return;
        }
        int tile = i / TILE + (columns / TILE + 1) * (j / TILE + (rows / TILE + 1) * (k / TILE));
        if (tiles[tile] == null) {
            tiles[tile] = nearTile(i - i % TILE, j - j % TILE, k - k % TILE);
        }
        Convex[] near = tiles[tile];
        if (near.length == 0) {
            states[index] = 1;
            return;
        }
        Position at = center(i, j, k);
        double room = clearance(near, at.x(), at.y(), at.z(), needed + elbowRoom) - needed;
        boolean fits = room >= 0 || fitsIn(index, near, at, cell / 2, room, spatial ? 1 : REFINEMENTS);
        states[index] = fits ? (byte) (1 + LEVELS * State.clamp(1 - room / elbowRoom, 0, 1)) : CLOSED;
    }

    private Convex[] nearTile(int i, int j, int k) {
        Position low = center(i, j, k);
        Position high = center(i + TILE - 1, j + TILE - 1, k + TILE - 1);
        List<Convex> near = world.near(
                new Box().include(low.x(), low.y(), low.z()).include(high.x(), high.y(), high.z()),
                needed + Math.max(elbowRoom, cell / 2));
        return near.toArray(new Convex[0]);
    }

    /** Branch and bound over a cube: clearance changes no faster than position. In doubt, the ball fits. */
    private boolean fitsIn(int index, Convex[] near, Position at, double half, double room, int depth) {
        if (room + half * Math.sqrt(spatial ? 3 : 2) < 0) {
            return false;
        }
        if (room >= 0 || depth == 0) {
            nooks.put(index, at);
            return true;
        }
        for (int corner = 0; corner < (spatial ? 8 : 4); corner++) {
            Position part = new Position(
                    at.x() + ((corner & 1) - 0.5) * half,
                    at.y() + ((corner >> 1 & 1) - 0.5) * half,
                    spatial ? at.z() + ((corner >> 2) - 0.5) * half : 0);
            if (fitsIn(
                    index,
                    near,
                    part,
                    half / 2,
                    clearance(near, part.x(), part.y(), part.z(), needed) - needed,
                    depth - 1)) {
                return true;
            }
        }
        return false;
    }

    private static double clearance(Convex[] near, double x, double y, double z, double range) {
        double least = range;
        for (Convex obstacle : near) {
            Box box = obstacle.box();
            double reach = least > 0 ? least : 0;
            if (x + reach >= box.minX
                    && x - reach <= box.maxX
                    && y + reach >= box.minY
                    && y - reach <= box.maxY
                    && z + reach >= box.minZ
                    && z - reach <= box.maxZ) {
                double distance = obstacle.distanceToPoint(x, y, z);
                least = distance < least ? distance : least;
            }
        }
        return least;
    }
}
