package io.clearway.navigate.route;

import static io.clearway.core.model.State.Z;

import io.clearway.core.model.State;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Weighted hybrid A* over poses and free windows of time. Moves and cells shrink near obstacles, and the finer a node
 * the later its turn, so detail is paid for only where the coarse search is stuck.
 */
final class PoseSearch {
    /** The weight of the estimate while any route will do, and while looking for a better one. */
    private static final double GREED = 2.5;

    private static final double MODEST_GREED = 1.3;
    /** In strides' worth of time: what each level of detail adds to a node's wait. */
    private static final double DETAIL_DELAY = 20;
    /** In 3-D there are too many coarse poses to try them all before looking closely at a window. */
    private static final double DETAIL_DELAY_3D = 3;
    /** In strides' worth of time: what each expansion adds to its region's wait. */
    private static final double REGION_DELAY = 2;
    /** The share of that while looking for a better route, which lies near the first. */
    private static final double MODEST_REGION_DELAY = 0.1;
    /** Times that moves and cells may be halved. Gates serve gaps that need finer ones. */
    private static final int FINEST = 3;
    /** The level whose cells are the regions of the frontier. */
    private static final int REGION = -1;
    /** Further halvings for the cells of a way out of the margin, whose moves differ by a hair. */
    private static final int ESCAPE_DETAIL = 4;
    /** In body radii: the room beyond the margin below which moves are halved, and halved again with the room. */
    private static final double COARSE_ROOM = 0.2;
    /** In strides' worth of time: the fall in the weighted estimate that counts as progress. */
    private static final double PROGRESS = 10;
    /** Expansions spent looking for a better end once there is one. */
    private static final int EXPANSIONS_AFTER_AN_END = 120;
    /** As shares of the distance at which the body can turn freely: where to line up before a gate. */
    private static final double[] GATE_RUN_UPS = {1, 0.6};
    /** As a share of the same: how far past a gate's middle the search takes over again. */
    private static final double GATE_RUN_OUT = 0.5;

    private static final Double UNSEEN = Double.POSITIVE_INFINITY;
    private static final Double EXPANDED = Double.NEGATIVE_INFINITY;

    private final Moves moves;
    private final Target target;
    private final Gates gates;
    private final double radius;
    private final boolean spatial;
    private final int coarsest;
    private final double toBeat;
    private final double greed;
    private final Frontier open;
    /** The least cost seen in each cell, or minus infinity once the cell has been expanded. */
    private final CellMap<Double> cells = new CellMap<>();

    /** Among traffic: the node from which each cell was last entered, whatever the window. */
    private final CellMap<Node> entrants = new CellMap<>();

    private final Map<Gates.Gate, Integer> gateTries = new HashMap<>();
    private int expansions;
    private int lastProgress;
    private double progressMark = Double.POSITIVE_INFINITY;
    private Node nearest;
    private double nearestEstimate = Double.POSITIVE_INFINITY;
    private boolean exhausted;

    /**
     * @param coarsest how many times the largest cells are halved
     * @param toBeat the cost of a route that is known already, or infinity
     */
    PoseSearch(RouteRequest request, Moves moves, Target target, int coarsest, double toBeat) {
        this.toBeat = toBeat;
        greed = toBeat < Double.POSITIVE_INFINITY ? MODEST_GREED : GREED;
        this.moves = moves;
        this.target = target;
        this.coarsest = coarsest;
        gates = new Gates(request, moves.margin);
        open = new Frontier((greed == GREED ? REGION_DELAY : MODEST_REGION_DELAY * REGION_DELAY)
                * moves.stride
                / moves.limits.speed());
        radius = request.spec().radius();
        spatial = request.spec().body().is3d();
        nearest = moves.start();
        offer(moves.afterBraking(), coarsest);
    }

    int expansions() {
        return expansions;
    }

    /** Whether it has tried every pose that it can reach. */
    boolean exhausted() {
        return exhausted;
    }

    /** The node that got nearest the target. */
    Node nearest() {
        return nearest;
    }

    /** Gives up after {@code budget} expansions that got no nearer the target. A larger budget then takes it further. */
    Optional<Node> run(int budget) {

        Node best = null;
        int deadline = lastProgress + budget;
        while (expansions < deadline) {
            Cancellation.check();
            Node node = open.poll(this::close);
            if (node == null) {
                exhausted = true;
                break;
            }
            expansions++;
            if (best == null
                    && node.priority - node.cost < progressMark - PROGRESS * moves.stride / moves.limits.speed()) {
                progressMark = node.priority - node.cost;
                lastProgress = expansions;
                deadline = expansions + budget;
            }
            for (Node end : target.finish(node)) {
                if (end.freeUntil == Double.POSITIVE_INFINITY && end.cost < (best == null ? toBeat : best.cost)) {
                    deadline = best == null ? expansions + EXPANSIONS_AFTER_AN_END : deadline;
                    best = end;
                }
            }
            expand(node);
        }

        return Optional.ofNullable(best);
    }

    /** Marks a node's cell as expanded, and returns whether it was still open. */
    private boolean close(Node node) {
        boolean wasOpen = cells.getOr(node.key, UNSEEN) >= 0;
        cells.put(node.key, EXPANDED);
        return wasOpen;
    }

    private void expand(Node node) {
        int level = level(node);
        double run = moves.stride / (1 << level);
        double turn = Moves.TURN_STEP / (1 << level);
        for (int side = -1; side <= 1; side += 2) {
            move(node, level, side * run, 0, 0);
            move(node, level, 0, side * turn, 0);
            for (int way = -1; way <= 1; way += 2) {
                move(node, level, way * run, side * turn, 0);
                if (spatial) {
                    move(node, level, way * run, 0, side * turn);
                }
                if (node.escaping) {
                    move(node, level + ESCAPE_DETAIL, way * moves.stride, side * moves.leeway(node) / radius, 0);
                }
            }
            if (spatial) {
                move(node, level, 0, 0, side * turn);
            }
            if (level > coarsest) {
                move(node, level, side * moves.stride, 0, 0);
            }
        }
        for (Gates.Gate gate : gates.near(node.state)) {
            if (Integer.bitCount(gateTries.merge(gate, 1, Integer::sum)) == 1) {
                pass(node, gate);
            }
        }
    }

    /** Lines up before a gate and drives through it. Each gate is tried less and less often. */
    private void pass(Node node, Gates.Gate gate) {
        double side = gate.ahead(node.state) < 0 ? -1 : 1;
        double lead = radius + 2 * moves.margin;
        for (double runUp : GATE_RUN_UPS) {
            double before = runUp * lead;
            for (boolean backward : new boolean[] {false, true}) {
                List<Node> linedUp = moves.turnTo(
                        moves.driveTo(List.of(node), gate.pointAt(side * before), backward), gate.yaw(), 0);
                List<Node> through = moves.along(linedUp, -side * (before + GATE_RUN_OUT * lead), 0, 0);
                through.forEach(next -> offer(next, FINEST + coarsest));
                // Out in the open again, a node does not wait behind all the coarse ones.
                moves.along(through, -side * lead, 0, 0).forEach(next -> offer(next, FINEST + coarsest));
            }
        }
    }

    private void move(Node from, int level, double run, double yaw, double pitch) {
        double[] end = moves.end(from, run, yaw, pitch);
        long key = key(end, level, Double.POSITIVE_INFINITY);
        if (from.freeUntil == Double.POSITIVE_INFINITY
                ? cells.getOr(key, UNSEEN) <= from.cost
                : outdoes(entrants.get(key), from)) {
            return;
        }
        List<Node> reached = moves.drive(from, end);
        if (!reached.isEmpty() && from.freeUntil < Double.POSITIVE_INFINITY) {
            entrants.put(key, from);
        }
        for (int i = 0; i < reached.size(); i++) {
            offer(reached.get(i), level);
        }
        if (reached.isEmpty() && level == coarsest) {
            move(from, level + 1, run / 2, yaw / 2, pitch / 2);
        }
    }

    private static boolean outdoes(@Nullable Node earlier, Node node) {
        return earlier != null
                && earlier.cost <= node.cost
                && earlier.time <= node.time
                && earlier.freeUntil >= node.freeUntil;
    }

    private void offer(Node node, int level) {
        node.key = key(node.state, level, node.freeUntil);
        if (node.cost < cells.getOr(node.key, UNSEEN)) {
            double delay = (spatial ? DETAIL_DELAY_3D : DETAIL_DELAY)
                    * (level(node) - coarsest)
                    * moves.stride
                    / moves.limits.speed();
            double estimate = target.estimate(node);
            node.priority = node.cost + greed * estimate + delay;
            if (estimate < nearestEstimate) {
                nearest = node;
                nearestEstimate = estimate;
            }
            cells.put(node.key, node.cost);
            if (node.cost + estimate < toBeat) {
                open.add(node, key(node.state, REGION, 0));
            }
        }
    }

    private int level(Node node) {
        double room = node.clearance - moves.margin;
        int level = 0;
        while (level < FINEST && room < COARSE_ROOM * radius / (1 << level)) {
            level++;
        }
        return level + coarsest;
    }

    private long key(double[] state, int level, double freeUntil) {
        double detail = (double) (1 << (level - REGION)) / (1 << -REGION);
        double perMetre = 2 / radius * detail;
        double perRadian = 1 / Moves.TURN_STEP * detail;
        double[] origin = moves.start().state;
        long key = level + 31 * Double.doubleToLongBits(freeUntil);
        for (int entry = 0; entry < State.POSE_SIZE; entry++) {
            double offset = state[entry] - origin[entry];
            key = (key ^ key >>> 29) * 0x9E3779B97F4A7C15L
                    + Math.round(entry <= Z ? offset * perMetre : State.wrap(offset) * perRadian);
        }
        return key;
    }
}
