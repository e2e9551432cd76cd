package io.clearway.core.geometry;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A convex polygon or a disc in the plane. Make one with {@link Shapes}. */
public final class Polygon extends Convex {
    private static final double SAME_POINT = 1e-7;

    // The outward unit normal of the edge from vertex i to the next, anticlockwise.
    private final double[] normalX;
    private final double[] normalY;

    Polygon(double[] x, double[] y, double radius) {
        super(x, y, new double[x.length], radius);
        int edges = x.length == 1 ? 0 : x.length;
        normalX = new double[edges];
        normalY = new double[edges];
        for (int i = 0; i < edges; i++) {
            double dx = x[next(i)] - x[i];
            double dy = y[next(i)] - y[i];
            double length = Math.sqrt(dx * dx + dy * dy);
            normalX[i] = dy / length;
            normalY[i] = -dx / length;
        }
    }

    @Override
    public Polygon copy() {
        return grown(0);
    }

    public Polygon grown(double by) {
        return new Polygon(Arrays.copyOf(x, x.length), Arrays.copyOf(y, y.length), radius + by);
    }

    @Override
    public void place(Convex original, Frame frame) {
        super.place(original, frame);
        Polygon source = (Polygon) original;
        for (int i = 0; i < normalX.length; i++) {
            normalX[i] = frame.cosYaw * source.normalX[i] - frame.sinYaw * source.normalY[i];
            normalY[i] = frame.sinYaw * source.normalX[i] + frame.cosYaw * source.normalY[i];
        }
    }

    /** Whether {@code inner}, grown by {@code margin}, lies inside this shape. */
    public boolean contains(Convex inner, double margin) {
        double overhang = Math.max(
                Math.max(box.minX - inner.box.minX, inner.box.maxX - box.maxX),
                Math.max(box.minY - inner.box.minY, inner.box.maxY - box.maxY));
        // Most shapes that are asked about stick out, which their boxes show.
        if (overhang + margin > SAME_POINT) {
            return false;
        }
        for (int i = 0; i < inner.x.length; i++) {
            if (!(distanceToPoint(inner.x[i], inner.y[i], 0) + inner.radius + margin <= 0)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the shapes are closer than {@code range}. It allocates, so it is not for the control thread. */
    public boolean closerThan(Convex other, double range) {
        return box.near(other.box, range) && distanceTo(other, range, new Contact(), null) < range;
    }

    /** How far a ray with a unit direction runs to this shape, or infinity. Rounded corners count as sharp. */
    public double cast(double fromX, double fromY, double dx, double dy) {
        if (x.length == 1) {
            double along = (x[0] - fromX) * dx + (y[0] - fromY) * dy;
            double aside = (x[0] - fromX) * dy - (y[0] - fromY) * dx;
            double halfChord = Math.sqrt(radius * radius - aside * aside);
            return along + halfChord >= 0 ? Math.max(0, along - halfChord) : Double.POSITIVE_INFINITY;
        }
        double enters = 0;
        double leaves = Double.POSITIVE_INFINITY;
        for (int edge = 0; edge < x.length && enters <= leaves; edge++) {
            double closing = -(normalX[edge] * dx + normalY[edge] * dy);
            double height = height(edge, fromX, fromY) - radius;
            if (closing > 0) {
                enters = Math.max(enters, height / closing);
            } else if (height > 0) {
                return Double.POSITIVE_INFINITY;
            } else if (closing < 0) {
                leaves = Math.min(leaves, height / closing);
            }
        }
        return enters <= leaves ? enters : Double.POSITIVE_INFINITY;
    }

    @Override
    public double distanceToPoint(double px, double py, double pz) {
        if (x.length == 1) {
            return length(px - x[0], py - y[0]) - radius;
        }
        int edge = edgeFacing(px, py);
        double height = height(edge, px, py);
        // A capsule has no inside: a point on its line may lie beyond either end.
        if (height <= 0 && x.length > 2) {
            return height - radius;
        }
        return length(height, overhang(edge, px, py)) - radius;
    }

    /**
     * Separating axes give the edge that best parts the two, and the other shape's edge that faces it. The closest
     * points lie on those two edges, and so does the second contact that keeps a face from pivoting into a wall.
     */
    @Override
    public double distanceTo(Convex obstacle, double range, Contact first, @Nullable Contact second) {
        Polygon other = (Polygon) obstacle;
        double rounding = radius + other.radius;
        first.distance = Double.POSITIVE_INFINITY;
        if (second != null) {
            second.distance = Double.POSITIVE_INFINITY;
        }
        if (x.length == 1 || other.x.length == 1) {
            discContact(other, first);
            return first.distance;
        }
        int theirs = other.bestEdge(this, range + rounding, first);
        double theirGap = first.distance;
        if (theirGap > range + rounding) {
            first.set(theirGap - rounding, other.normalX[theirs], other.normalY[theirs], 0, x[0], y[0], 0);
            return first.distance;
        }
        int mine = bestEdge(other, range + rounding, first);
        double myGap = first.distance;
        if (myGap > range + rounding) {
            first.set(myGap - rounding, -normalX[mine], -normalY[mine], 0, x[0], y[0], 0);
            return first.distance;
        }
        if (theirGap >= myGap) {
            mine = edgeAgainst(other.normalX[theirs], other.normalY[theirs]);
        } else {
            theirs = other.edgeAgainst(normalX[mine], normalY[mine]);
        }
        first.distance = Double.POSITIVE_INFINITY;
        boolean inLine = x.length == 2 && other.x.length == 2 && Math.max(theirGap, myGap) > -SAME_POINT;
        boolean apart = inLine || Math.max(theirGap, myGap) > 0;
        for (int end = 0; end < 2; end++) {
            if (apart || theirGap >= myGap) {
                other.offer(theirs, this, end == 0 ? mine : next(mine), apart, 1, first, second);
            }
            if (apart || theirGap < myGap) {
                offer(mine, other, end == 0 ? theirs : other.next(theirs), apart, -1, first, second);
            }
        }
        return first.distance;
    }

    private void discContact(Polygon other, Contact contact) {
        if (x.length == 1 && other.x.length == 1) {
            double apart = length(x[0] - other.x[0], y[0] - other.y[0]);
            double nx = apart > 0 ? (x[0] - other.x[0]) / apart : 1;
            double ny = apart > 0 ? (y[0] - other.y[0]) / apart : 0;
            contact.set(apart - radius - other.radius, nx, ny, 0, x[0], y[0], 0);
            return;
        }
        Polygon disc = x.length == 1 ? this : other;
        Polygon sided = x.length == 1 ? other : this;
        int edge = sided.edgeFacing(disc.x[0], disc.y[0]);
        boolean apart = sided.x.length == 2 || sided.height(edge, disc.x[0], disc.y[0]) > 0;
        sided.offer(edge, disc, 0, apart, x.length == 1 ? 1 : -1, contact, null);
    }

    /** Ranks the contact between an edge of this shape and a vertex; {@code side} is 1 if the vertex is the body's. */
    private void offer(
            int edge, Polygon owner, int vertex, boolean apart, int side, Contact first, @Nullable Contact second) {
        double px = owner.x[vertex];
        double py = owner.y[vertex];
        double distance = height(edge, px, py);
        double nx = normalX[edge];
        double ny = normalY[edge];
        double overhang = apart ? overhang(edge, px, py) : 0;
        if (overhang != 0 || (apart && distance < 0)) {
            double dx = distance * nx - overhang * ny;
            double dy = distance * ny + overhang * nx;
            distance = length(distance, overhang);
            nx = dx / distance;
            ny = dy / distance;
        }
        if (side < 0) {
            px -= distance * nx;
            py -= distance * ny;
        }
        distance -= radius + owner.radius;
        boolean distinct = Math.abs(px - first.px) + Math.abs(py - first.py) > SAME_POINT;
        if (distance < first.distance) {
            if (second != null && distinct) {
                second.set(first);
            }
            first.set(distance, side * nx, side * ny, 0, px, py, 0);
        } else if (second != null && distinct && distance < second.distance) {
            second.set(distance, side * nx, side * ny, 0, px, py, 0);
        }
    }

    /** The edge with the widest gap to {@code other}, or the first wider than {@code enough}; the gap goes in out. */
    private int bestEdge(Polygon other, double enough, Contact out) {
        int best = 0;
        double widest = Double.NEGATIVE_INFINITY;
        for (int edge = 0; edge < x.length && widest <= enough; edge++) {
            double gap = Double.POSITIVE_INFINITY;
            for (int i = 0; i < other.x.length && gap > widest; i++) {
                double height = height(edge, other.x[i], other.y[i]);
                gap = height < gap ? height : gap;
            }
            if (gap > widest) {
                widest = gap;
                best = edge;
            }
        }
        out.distance = widest;
        return best;
    }

    /** Of the two edges at the vertex lowest along n, the one that faces n more squarely. */
    private int edgeAgainst(double nx, double ny) {
        int lowest = 0;
        for (int i = 1; i < x.length; i++) {
            if (nx * (x[i] - x[lowest]) + ny * (y[i] - y[lowest]) < 0) {
                lowest = i;
            }
        }
        int before = lowest == 0 ? x.length - 1 : lowest - 1;
        return nx * normalX[before] + ny * normalY[before] < nx * normalX[lowest] + ny * normalY[lowest]
                ? before
                : lowest;
    }

    private int edgeFacing(double px, double py) {
        int best = 0;
        double highest = Double.NEGATIVE_INFINITY;
        for (int edge = 0; edge < x.length; edge++) {
            double height = height(edge, px, py);
            if (height > highest) {
                highest = height;
                best = edge;
            }
        }
        return best;
    }

    private double height(int edge, double px, double py) {
        return normalX[edge] * (px - x[edge]) + normalY[edge] * (py - y[edge]);
    }

    /** How far a point lies past the edge's end (positive) or before its start (negative). */
    private double overhang(int edge, double px, double py) {
        double fromStart = normalX[edge] * (py - y[edge]) - normalY[edge] * (px - x[edge]);
        if (fromStart < 0) {
            return fromStart;
        }
        double fromEnd = normalX[edge] * (py - y[next(edge)]) - normalY[edge] * (px - x[next(edge)]);
        return fromEnd > 0 ? fromEnd : 0;
    }

    private int next(int vertex) {
        return vertex + 1 == x.length ? 0 : vertex + 1;
    }

    private static double length(double dx, double dy) {
        return Math.sqrt(dx * dx + dy * dy);
    }
}
