package io.clearway.core.geometry;

import java.util.Arrays;

/** Closest points of two convex solids, by Gilbert, Johnson and Keerthi's descent on their Minkowski difference. */
final class Gjk {
    private static final int MAX_STEPS = 32;
    private static final double TOUCHING = 1e-9;
    private static final double CONVERGED = 1e-9;

    // The simplex: its points, the body vertex behind each, and the weights of its point nearest the origin.
    private final double[][] points = new double[4][3];
    private final int[] vertices = new int[4];
    private final double[] weights = new double[4];
    private final double[] nearest = new double[3];
    private double nearestSquared;
    private int size;

    /** Returns false if the solids overlap. The distance is the gap along the normal, so it never overstates. */
    boolean separate(Convex body, Convex obstacle, double[] guess, double range, Contact out) {
        size = 0;
        nearestSquared = Double.POSITIVE_INFINITY;
        out.set(Double.NEGATIVE_INFINITY, guess[0], guess[1], guess[2], 0, 0, 0);
        double nx = guess[0];
        double ny = guess[1];
        double nz = guess[2];
        for (int step = 0; step < MAX_STEPS && size < 4; step++) {
            int a = support(body, -nx, -ny, -nz);
            int b = support(obstacle, nx, ny, nz);
            double[] point = points[size];
            point[0] = body.x[a] - obstacle.x[b];
            point[1] = body.y[a] - obstacle.y[b];
            point[2] = body.z[a] - obstacle.z[b];
            double gap = nx * point[0] + ny * point[1] + nz * point[2];
            if (gap > out.distance) {
                out.set(gap, nx, ny, nz, 0, 0, 0);
            }
            vertices[size] = a;
            if (gap > range || Math.sqrt(nearestSquared) - gap < CONVERGED || !descend()) {
                break;
            }
            double length = Math.sqrt(nearestSquared);
            if (length < TOUCHING) {
                return false;
            }
            nx = nearest[0] / length;
            ny = nearest[1] / length;
            nz = nearest[2] / length;
        }
        for (int i = 0; i < size; i++) {
            out.px += weights[i] * body.x[vertices[i]];
            out.py += weights[i] * body.y[vertices[i]];
            out.pz += weights[i] * body.z[vertices[i]];
        }
        return out.distance > 0;
    }

    static int support(Convex shape, double dx, double dy, double dz) {
        int best = 0;
        double highest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < shape.x.length; i++) {
            double height = dx * shape.x[i] + dy * shape.y[i] + dz * shape.z[i];
            if (height > highest) {
                highest = height;
                best = i;
            }
        }
        return best;
    }

    /**
     * Moves to the nearest point on the faces that hold the new vertex, and drops vertices of no weight. A simplex
     * around the origin stops improving, and ends with no positive gap.
     */
    private boolean descend() {
        double before = nearestSquared;
        consider(size, size, 0, 0);
        for (int i = 0; i < size; i++) {
            onEdge(i);
            for (int j = 0; j < i; j++) {
                onTriangle(i, j);
            }
        }
        if (!(nearestSquared < before)) {
            return false;
        }
        int kept = 0;
        for (int i = 0; i <= size; i++) {
            if (weights[i] > 0) {
                System.arraycopy(points[i], 0, points[kept], 0, 3);
                vertices[kept] = vertices[i];
                weights[kept++] = weights[i];
            }
        }
        size = kept;
        return true;
    }

    private void onEdge(int i) {
        double share = toOrigin(i) / edges(i, i);
        if (share > 0 && share < 1) {
            consider(i, i, share, 0);
        }
    }

    private void onTriangle(int i, int j) {
        double ii = edges(i, i);
        double ij = edges(i, j);
        double jj = edges(j, j);
        double determinant = ii * jj - ij * ij;
        double u = (toOrigin(i) * jj - toOrigin(j) * ij) / determinant;
        double v = (toOrigin(j) * ii - toOrigin(i) * ij) / determinant;
        if (u > 0 && v > 0 && u + v < 1) {
            consider(i, j, u, v);
        }
    }

    private void consider(int i, int j, double u, double v) {
        double own = 1 - u - v;
        double px = own * points[size][0] + u * points[i][0] + v * points[j][0];
        double py = own * points[size][1] + u * points[i][1] + v * points[j][1];
        double pz = own * points[size][2] + u * points[i][2] + v * points[j][2];
        double squared = px * px + py * py + pz * pz;
        if (squared < nearestSquared) {
            nearestSquared = squared;
            nearest[0] = px;
            nearest[1] = py;
            nearest[2] = pz;
            Arrays.fill(weights, 0);
            weights[size] = own;
            weights[i] += u;
            weights[j] += v;
        }
    }

    /** The dot product of the edges from the new vertex to vertices i and j. */
    private double edges(int i, int j) {
        double[] w = points[size];
        double[] p = points[i];
        double[] q = points[j];
        return (p[0] - w[0]) * (q[0] - w[0]) + (p[1] - w[1]) * (q[1] - w[1]) + (p[2] - w[2]) * (q[2] - w[2]);
    }

    private double toOrigin(int i) {
        double[] w = points[size];
        double[] p = points[i];
        return w[0] * (w[0] - p[0]) + w[1] * (w[1] - p[1]) + w[2] * (w[2] - p[2]);
    }
}
