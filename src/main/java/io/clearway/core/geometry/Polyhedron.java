package io.clearway.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A convex solid. Make one with {@link Shapes}. */
public final class Polyhedron extends Convex {
    private static final double FLAT = 1e-8;

    // A face is its outward unit normal and one of its vertices.
    private final double[][] normals;
    private final int[] anchors;
    private final int[][] faces;
    private final Gjk gjk = new Gjk();

    Polyhedron(double[] x, double[] y, double[] z) {
        super(x, y, z, 0);
        Map<List<Integer>, double[]> found = new LinkedHashMap<>();
        for (int a = 0; a < x.length; a++) {
            for (int b = a + 1; b < x.length; b++) {
                for (int c = b + 1; c < x.length; c++) {
                    tryFace(a, b, c, found);
                }
            }
        }
        if (found.size() < 4) {
            throw new IllegalArgumentException("the points lie in one plane; a hull needs some thickness");
        }
        normals = found.values().toArray(double[][]::new);
        faces = found.keySet().stream()
                .map(face -> face.stream().mapToInt(i -> i).toArray())
                .toArray(int[][]::new);
        anchors = Arrays.stream(faces).mapToInt(face -> face[0]).toArray();
    }

    private void tryFace(int a, int b, int c, Map<List<Integer>, double[]> found) {
        double[] u = {x[b] - x[a], y[b] - y[a], z[b] - z[a]};
        double[] v = {x[c] - x[a], y[c] - y[a], z[c] - z[a]};
        double[] n = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
        double length = Math.sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
        if (length < 1e-12) {
            return;
        }
        List<Integer> on = new ArrayList<>();
        boolean above = false;
        boolean below = false;
        for (int i = 0; i < x.length && !(above && below); i++) {
            double height = (n[0] * (x[i] - x[a]) + n[1] * (y[i] - y[a]) + n[2] * (z[i] - z[a])) / length;
            above |= height > FLAT;
            below |= height < -FLAT;
            if (Math.abs(height) <= FLAT) {
                on.add(i);
            }
        }
        if (above != below) {
            double scale = (above ? -1 : 1) / length;
            found.putIfAbsent(on, new double[] {n[0] * scale, n[1] * scale, n[2] * scale});
        }
    }

    /** Each face's vertices, in no particular order. */
    public List<int[]> faces() {
        return Arrays.stream(faces).map(int[]::clone).toList();
    }

    @Override
    public Polyhedron copy() {
        return new Polyhedron(x.clone(), y.clone(), z.clone());
    }

    @Override
    public void place(Convex original, Frame frame) {
        super.place(original, frame);
        for (int face = 0; face < normals.length; face++) {
            double[] n = ((Polyhedron) original).normals[face];
            normals[face][0] = frame.turnX(n[0], n[1], n[2]);
            normals[face][1] = frame.turnY(n[0], n[1], n[2]);
            normals[face][2] = frame.turnZ(n[0], n[2]);
        }
    }

    @Override
    public double distanceToPoint(double px, double py, double pz) {
        return height(faceToward(px, py, pz), px, py, pz);
    }

    /** Uses this shape's own scratch space, so call it on a placed copy. */
    @Override
    public double distanceTo(Convex obstacle, double range, Contact first, @Nullable Contact second) {
        Polyhedron other = (Polyhedron) obstacle;
        double[] guess = other.normals[other.faceToward(box.middle(0), box.middle(1), box.middle(2))];
        if (!gjk.separate(this, other, guess, range, first)) {
            first.distance = Double.NEGATIVE_INFINITY;
            other.leastPenetration(this, 1, first);
            leastPenetration(other, -1, first);
        }
        if (second != null) {
            second.distance = Double.POSITIVE_INFINITY;
            if (first.distance <= range) {
                secondContact(other, first, second);
            }
        }
        return first.distance;
    }

    /** The next lowest vertex, against the obstacle's face toward it. */
    private void secondContact(Polyhedron other, Contact first, Contact second) {
        int best = 0;
        double lowest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < x.length; i++) {
            double height = first.nx * x[i] + first.ny * y[i] + first.nz * z[i];
            if (height < lowest
                    && Math.abs(x[i] - first.px) + Math.abs(y[i] - first.py) + Math.abs(z[i] - first.pz) > 1e-6) {
                lowest = height;
                best = i;
            }
        }
        int face = other.faceToward(x[best], y[best], z[best]);
        double height = other.height(face, x[best], y[best], z[best]);
        if (height >= first.distance) {
            double[] n = other.normals[face];
            second.set(height, n[0], n[1], n[2], x[best], y[best], z[best]);
        }
    }

    /** Tries face normals only, which can overstate a penetration but never hides one. */
    private void leastPenetration(Polyhedron other, int side, Contact best) {
        for (int face = 0; face < normals.length; face++) {
            double[] n = normals[face];
            int deepest = Gjk.support(other, -n[0], -n[1], -n[2]);
            double gap = height(face, other.x[deepest], other.y[deepest], other.z[deepest]);
            if (gap > best.distance) {
                best.set(
                        gap,
                        side * n[0],
                        side * n[1],
                        side * n[2],
                        other.x[deepest],
                        other.y[deepest],
                        other.z[deepest]);
            }
        }
    }

    private int faceToward(double px, double py, double pz) {
        int best = 0;
        double highest = Double.NEGATIVE_INFINITY;
        for (int face = 0; face < normals.length; face++) {
            double height = height(face, px, py, pz);
            if (height > highest) {
                highest = height;
                best = face;
            }
        }
        return best;
    }

    private double height(int face, double px, double py, double pz) {
        double[] n = normals[face];
        int at = anchors[face];
        return n[0] * (px - x[at]) + n[1] * (py - y[at]) + n[2] * (pz - z[at]);
    }
}
