package io.clearway.navigate.route;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cost for the body's {@link InnerBall} to reach the goal from each cell of a grid, searched backward on demand. A cell
 * is open if the ball fits anywhere in it, so a start that the field cannot reach has no route.
 */
final class CostField {
    /** How much longer a stretch with no room to spare seems. */
    static final double TIGHT_PENALTY = 0.6;

    /** Bounds the memory, at six bytes a cell; a larger world gets larger cells. */
    private static final int MAX_CELLS = 3_000_000;
    /** Times that a cell is quartered in looking for a place where the ball fits. */
    private static final int REFINEMENTS = 5;
    /** In ball radii: a cell this small cannot reach across the thinnest wall and the ball's room on both sides. */
    private static final double CELL = 0.7;
    /** In body radii: the least width of a corridor, which lets the search move the first route about. */
    private static final double CORRIDOR = 0.6;

    private static final byte UNKNOWN = 0;
    private static final byte CLOSED = -1;
    private static final int LEVELS = 100;

    private final World world;
    private final @Nullable World corridor;
    private final double corridorWidth;
    private final Box extent;
    private final boolean solid;
    private final double cell;
    private final int[] counts;
    private final double needed;
    private final double comfort;
    private final int[][] steps;
    private final double[] stepLengths;
    private final int[] focus;
    private final float[] costs;
    /** UNKNOWN, CLOSED, or 1 plus the cell's tightness in LEVELS. */
    private final byte[] tightness;
    /** 1 plus the step that led to the cell; 0 at the goal. */
    private final byte[] arrivals;

    private final BitSet settled = new BitSet();
    private final CellQueue open = new CellQueue();
    private final Box probe = new Box();

    /**
     * @param goal where the ball ends up, give or take {@code slop}
     * @param corridor if given, only cells near its shapes are open
     */
    CostField(RouteRequest request, InnerBall ball, Position goal, double slop, @Nullable World corridor) {
        this.corridor = corridor;
        world = request.world();
        solid = request.spec().body().solid();
        double radius = request.spec().radius();
        Position start = Position.of(request.start());
        extent = world.extent().include(start.x(), start.y(), start.z()).include(goal.x(), goal.y(), goal.z());
        extent.grow(world.bounds() == null ? 3 * radius : radius / 2);
        double volume = extent.width() * extent.height() * (solid ? extent.depth() : 1);
        cell = Math.max(
                Math.max(CELL * ball.radius(), radius / (solid ? 5 : 8)),
                Math.pow(volume / MAX_CELLS, solid ? 1.0 / 3 : 0.5));
        counts = new int[] {
            (int) (extent.width() / cell) + 1,
            (int) (extent.height() / cell) + 1,
            solid ? (int) (extent.depth() / cell) + 1 : 1
        };
        corridorWidth = Math.max(CORRIDOR * radius, 2 * cell);
        needed = ball.radius() + request.safeMargin();
        // A thin ball says little about the body, so it is drawn further toward the middle of a passage.
        comfort = request.comfort() + Math.max(0, request.spec().body().width() / 2 - ball.radius());
        steps = IntStream.range(0, 27)
                .mapToObj(i -> new int[] {i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1})
                .filter(s -> (solid || s[2] == 0) && (s[0] != 0 || s[1] != 0 || s[2] != 0))
                .toArray(int[][]::new);
        stepLengths = Arrays.stream(steps)
                .mapToDouble(s -> cell * Math.sqrt(s[0] * s[0] + s[1] * s[1] + s[2] * s[2]))
                .toArray();
        costs = new float[counts[0] * counts[1] * counts[2]];
        Arrays.fill(costs, Float.POSITIVE_INFINITY);
        tightness = new byte[costs.length];
        arrivals = new byte[costs.length];
        focus = new int[] {(int) coordinate(start, X), (int) coordinate(start, Y), (int) coordinate(start, Z)};
        seed(goal, slop);
    }

    private void seed(Position goal, double slop) {
        int reach = (int) Math.ceil(slop / cell);
        for (int k = solid ? -reach : 0; k <= (solid ? reach : 0); k++) {
            for (int j = -reach; j <= reach; j++) {
                for (int i = -reach; i <= reach; i++) {
                    int index = index(
                            (int) coordinate(goal, X) + i,
                            (int) coordinate(goal, Y) + j,
                            (int) coordinate(goal, Z) + k);
                    if (index >= 0 && isOpen(index) && center(index).distanceTo(goal) <= slop + cell) {
                        reach(index, center(index).distanceTo(goal), 0);
                    }
                }
            }
        }
    }

    /** The cost of the best way from a point, or infinity, and a point some way along it. */
    record Way(double cost, Position aim) {}

    Way wayFrom(Position point, double lookAhead) {
        double best = Double.POSITIVE_INFINITY;
        int bestCell = -1;
        // The cells around the point; further out only if the point is inside the margin of something.
        for (int span = 1; span <= 2 && bestCell < 0; span++) {
            int i0 = (int) Math.floor(coordinate(point, X) + 0.5) - span;
            int j0 = (int) Math.floor(coordinate(point, Y) + 0.5) - span;
            int k0 = solid ? (int) Math.floor(coordinate(point, Z) + 0.5) - span : 0;
            int side = 2 * span;
            for (int n = 0; n < side * side * (solid ? side : 1); n++) {
                int index = index(i0 + n % side, j0 + n / side % side, k0 + n / (side * side));
                if (index >= 0 && isOpen(index) && settle(index)) {
                    double cost = costs[index] + center(index).distanceTo(point);
                    if (cost < best) {
                        best = cost;
                        bestCell = index;
                    }
                }
            }
        }
        if (bestCell >= 0) {
            for (double walked = 0; walked < lookAhead && arrivals[bestCell] > 0; ) {
                int[] step = steps[arrivals[bestCell] - 1];
                walked += stepLengths[arrivals[bestCell] - 1];
                bestCell -= step[0] + counts[0] * (step[1] + counts[1] * step[2]);
            }
        }
        return new Way(best, bestCell < 0 ? point : center(bestCell));
    }

    private boolean settle(int wanted) {
        while (!settled.get(wanted) && !open.isEmpty()) {
            Cancellation.check();
            int index = open.poll();
            if (settled.get(index)) {
                continue;
            }
            settled.set(index);
            int i = index % counts[0];
            int j = index / counts[0] % counts[1];
            int k = index / (counts[0] * counts[1]);
            for (int s = 0; s < steps.length; s++) {
                int next = index(i + steps[s][0], j + steps[s][1], k + steps[s][2]);
                if (next >= 0 && !settled.get(next) && isOpen(next)) {
                    reach(
                            next,
                            costs[index] + stepLengths[s] * (1 + TIGHT_PENALTY * (tightness[next] - 1) / LEVELS),
                            s + 1);
                }
            }
        }
        return settled.get(wanted);
    }

    private void reach(int index, double cost, int arrival) {
        if ((float) cost < costs[index]) {
            costs[index] = (float) cost;
            arrivals[index] = (byte) arrival;
            double i = index % counts[0] - focus[0];
            double j = index / counts[0] % counts[1] - focus[1];
            double k = index / (counts[0] * counts[1]) - focus[2];
            open.add(index, (float) (cost + cell * Math.sqrt(i * i + j * j + k * k)));
        }
    }

    private boolean isOpen(int index) {
        if (tightness[index] == UNKNOWN) {
            Position at = center(index);
            if (corridor != null
                    && corridor.next(-1, probe.clear().include(at.x(), at.y(), at.z()), corridorWidth) < 0) {
                tightness[index] = CLOSED;
                return false;
            }
            double room = clearance(at.x(), at.y(), at.z(), needed + comfort) - needed;
            boolean fits = fitsIn(at.x(), at.y(), at.z(), cell / 2, room, solid ? 1 : REFINEMENTS);
            tightness[index] = fits ? (byte) (1 + LEVELS * State.clamp(1 - room / comfort, 0, 1)) : CLOSED;
        }
        return tightness[index] != CLOSED;
    }

    /** Branch and bound over a cube: clearance changes no faster than position. In doubt, the ball fits. */
    private boolean fitsIn(double x, double y, double z, double half, double room, int depth) {
        if (room + half * Math.sqrt(solid ? 3 : 2) < 0) {
            return false;
        }
        if (room >= 0 || depth == 0) {
            return true;
        }
        for (int corner = 0; corner < (solid ? 8 : 4); corner++) {
            double cx = x + ((corner & 1) - 0.5) * half;
            double cy = y + ((corner >> 1 & 1) - 0.5) * half;
            double cz = solid ? z + ((corner >> 2) - 0.5) * half : 0;
            if (fitsIn(cx, cy, cz, half / 2, clearance(cx, cy, cz, needed) - needed, depth - 1)) {
                return true;
            }
        }
        return false;
    }

    private double clearance(double x, double y, double z, double range) {
        probe.clear().include(x, y, z);
        double least = range;
        for (int at = world.next(-1, probe, range); at >= 0; at = world.next(at, probe, Math.max(least, 0))) {
            least = Math.min(least, world.obstacleAt(at).distanceToPoint(x, y, z));
        }
        return least;
    }

    private double coordinate(Position point, int axis) {
        return axis == X
                ? (point.x() - extent.minX) / cell
                : axis == Y ? (point.y() - extent.minY) / cell : solid ? (point.z() - extent.minZ) / cell : 0;
    }

    private Position center(int index) {
        int j = index / counts[0] % counts[1];
        int k = index / (counts[0] * counts[1]);
        return new Position(
                extent.minX + (index % counts[0] + 0.5) * cell,
                extent.minY + (j + 0.5) * cell,
                solid ? extent.minZ + (k + 0.5) * cell : 0);
    }

    private int index(int i, int j, int k) {
        return i < 0 || j < 0 || k < 0 || i >= counts[0] || j >= counts[1] || k >= counts[2]
                ? -1
                : i + counts[0] * (j + counts[1] * k);
    }
}
