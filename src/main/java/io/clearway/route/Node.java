package io.clearway.route;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pose that the search has reached. The rates in its state are the whole move that led to it. */
final class Node {
    final double[] state;
    final @Nullable Node parent;
    double clearance;
    /** Whether it and all before it lie inside the margin, as the start did. */
    boolean escaping;
    /** When the move toward it begins, when it ends, and how long the pose stays free of traffic. */
    double departure;

    double time;
    double freeUntil;
    double cost;
    double priority;
    long key;

    Node(double[] state, @Nullable Node parent) {
        this.state = state;
        this.parent = parent;
    }

    /** The path to here, with a repeated pose wherever it waits. */
    TimedPath path() {
        List<double[]> poses = new ArrayList<>();
        List<Double> times = new ArrayList<>();
        for (Node node = this; node != null; node = node.parent) {
            poses.add(node.state);
            times.add(node.time);
            if (node.parent != null && node.departure > node.parent.time + 1e-9) {
                poses.add(node.parent.state);
                times.add(node.departure);
            }
        }
        Collections.reverse(poses);
        Collections.reverse(times);
        return new TimedPath(
                poses.stream().map(double[]::clone).toArray(double[][]::new),
                IntStream.range(1, times.size())
                        .mapToDouble(i -> times.get(i) - times.get(i - 1))
                        .toArray());
    }
}
