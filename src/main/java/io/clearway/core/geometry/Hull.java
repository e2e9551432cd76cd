package io.clearway.core.geometry;

import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.algorithm.CGAlgorithmsDD;

/** The plane convex hull, by Andrew's monotone chain. A fleet makes several for every claim and message. */
final class Hull {
    private Hull() {}

    /** The corners, anticlockwise from the leftmost of the lowest. Points on one line give its ends. */
    static Point[] corners(List<Point> points) {
        Point[] sorted = points.toArray(new Point[0]);
        Arrays.sort(sorted, Hull::upward);
        if (sorted.length == 0 || upward(sorted[0], sorted[sorted.length - 1]) == 0) {
            return Arrays.copyOf(sorted, Math.min(sorted.length, 1));
        }
        Point[] ring = new Point[2 * sorted.length];
        int size = 0;
        for (Point point : sorted) {
            size = push(ring, size, 1, point);
        }
        int rightSide = size;
        for (int i = sorted.length - 2; i >= 0; i--) {
            size = push(ring, size, rightSide, sorted[i]);
        }
        return Arrays.copyOf(ring, size - 1);
    }

    private static int upward(Point a, Point b) {
        return a.y() != b.y() ? (a.y() < b.y() ? -1 : 1) : a.x() != b.x() ? (a.x() < b.x() ? -1 : 1) : 0;
    }

    /** Adds a point, after dropping those beyond the first {@code kept} that it leaves no corner. Returns the new size. */
    private static int push(Point[] ring, int size, int kept, Point point) {
        int top = size;
        while (top > kept && !turnsLeft(ring[top - 2], ring[top - 1], point)) {
            top--;
        }
        ring[top] = point;
        return top + 1;
    }

    /** JTS's test is exact, where rounding could leave a dent. */
    private static boolean turnsLeft(Point a, Point b, Point c) {
        return CGAlgorithmsDD.orientationIndex(a.x(), a.y(), b.x(), b.y(), c.x(), c.y()) > 0;
    }
}
