package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.PoseMatrix;
import io.clearway.navigate.mapping.PoseGraph.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * Robust Gauss-Newton on a pose graph, by sparse Cholesky: Grisetti, Kümmerle, Stachniss and Burgard, "A tutorial on
 * graph-based SLAM", 2010.
 */
final class GraphSolver {
    private static final int MAX_ITERATIONS = 10;
    /** Metres or radians by which no pose moves once it has converged. */
    private static final double CONVERGED = 2e-3;
    /** The squared standard deviations at which a link counts half, so that a wrong one cannot bend the map. */
    private static final double DOUBTED = 12;

    private final List<Pose> poses;
    private final List<Link> links;
    /** Each node's first row in the equations. The fixed node has none. */
    private final int[] rows;

    private final DMatrixSparseTriplet upper;
    private final DMatrixRMaj gradient;
    private final double[] diagonal;

    GraphSolver(List<Pose> poses, List<Link> links) {
        this.poses = poses;
        this.links = links;
        rows = leastDegreeFirst();
        int unknowns = 3 * (poses.size() - 1);
        upper = new DMatrixSparseTriplet(unknowns, unknowns, 9 * links.size() + 2 * unknowns);
        gradient = new DMatrixRMaj(unknowns, 1);
        diagonal = new double[3 * unknowns];
    }

    /** An order of elimination that keeps the factor sparse, which EJML leaves to its caller. */
    private int[] leastDegreeFirst() {
        List<Set<Integer>> neighbours = new ArrayList<>();
        poses.forEach(pose -> neighbours.add(new TreeSet<>()));
        for (Link link : links) {
            if (link.from() != 0 && link.to() != 0) {
                neighbours.get(link.from()).add(link.to());
                neighbours.get(link.to()).add(link.from());
            }
        }
        int[] order = new int[poses.size()];
        Arrays.fill(order, -1);
        PriorityQueue<Long> queue = new PriorityQueue<>();
        for (int node = 1; node < order.length; node++) {
            queue.add((long) neighbours.get(node).size() << Integer.SIZE | node);
        }
        int row = 0;
        while (!queue.isEmpty()) {
            long entry = queue.remove();
            int node = (int) entry;
            Set<Integer> clique = neighbours.get(node);
            if (order[node] < 0 && clique.size() == entry >> Integer.SIZE) {
                order[node] = row;
                row += 3;
                for (int other : clique) {
                    Set<Integer> theirs = neighbours.get(other);
                    theirs.addAll(clique);
                    theirs.remove(other);
                    theirs.remove(node);
                    queue.add((long) theirs.size() << Integer.SIZE | other);
                }
            }
        }
        return order;
    }

    void solve() {
        LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> cholesky =
                LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
        DMatrixSparseCSC matrix = new DMatrixSparseCSC(1, 1);
        DMatrixRMaj step = gradient.createLike();
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            // A new closure starts far from met, and must have its say before it is judged.
            assemble(iteration > 0);
            if (!cholesky.setA(DConvertMatrixStruct.convert(upper, matrix))) {
                return;
            }
            cholesky.solve(gradient, step);
            double largest = 0;
            for (int node = 1; node < poses.size(); node++) {
                Pose pose = poses.get(node);
                int row = rows[node];
                poses.set(
                        node,
                        new Pose(
                                pose.x() - step.get(row),
                                pose.y() - step.get(row + 1),
                                pose.yaw() - step.get(row + 2)));
                largest = Math.max(
                        largest, Math.abs(step.get(row)) + Math.abs(step.get(row + 1)) + Math.abs(step.get(row + 2)));
            }
            if (iteration > 0 && largest < CONVERGED) {
                return;
            }
        }
    }

    private void assemble(boolean robust) {
        upper.reset();
        upper.reshape(gradient.numRows, gradient.numRows);
        gradient.zero();
        Arrays.fill(diagonal, 0);
        for (Link link : links) {
            Pose seen = Odometry.step(poses.get(link.from()), poses.get(link.to()));
            Pose error = new Pose(
                    seen.x() - link.motion().x(),
                    seen.y() - link.motion().y(),
                    State.wrap(seen.yaw() - link.motion().yaw()));
            PoseMatrix weight = link.information()
                    .times(robust ? 1 / (1 + link.information().weigh(error) / DOUBTED) : 1);
            double cos = Math.cos(poses.get(link.from()).yaw());
            double sin = Math.sin(poses.get(link.from()).yaw());
            // How the error changes with x, y and yaw of each end.
            Pose[] byFrom = {new Pose(-cos, sin, 0), new Pose(-sin, -cos, 0), new Pose(seen.y(), -seen.x(), -1)};
            Pose[] byTo = {new Pose(cos, -sin, 0), new Pose(sin, cos, 0), new Pose(0, 0, 1)};
            addEnd(rows[link.from()], byFrom, rows[link.to()], byTo, weight, error);
            addEnd(rows[link.to()], byTo, rows[link.from()], byFrom, weight, error);
        }
        for (int row = 0; row < gradient.numRows; row++) {
            for (int j = row % 3; j < 3; j++) {
                upper.addItem(row, row - row % 3 + j, diagonal[3 * row + j]);
            }
        }
    }

    private void addEnd(int row, Pose[] by, int otherRow, Pose[] byOther, PoseMatrix weight, Pose error) {
        for (int i = 0; row >= 0 && i < 3; i++) {
            Pose weighted = weight.times(by[i]);
            gradient.add(row + i, 0, PoseMatrix.dot(weighted, error));
            for (int j = 0; j < 3; j++) {
                diagonal[3 * (row + i) + j] += PoseMatrix.dot(weighted, by[j]);
                if (otherRow > row) {
                    upper.addItem(row + i, otherRow + j, PoseMatrix.dot(weighted, byOther[j]));
                }
            }
        }
    }
}
