package io.clearway.navigate.route;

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
    /** Metres driven backward on the way here, less those driven forward since. */
    double backed;

    double cost;
    double priority;
    long key;

    Node(double[] state, @Nullable Node parent) {
        this.state = state;
        this.parent = parent;
    }

    /** The first node on the way here that is out of the margin: the start, unless that lies inside it. */
    Node wayOut() {
        Node out = this;
        while (out.parent != null && !out.parent.escaping) {
            out = out.parent;
        }
        return out;
    }

    TimedPath path() {
        return pathFrom(null);
    }

    /** The path to here, with a repeated pose wherever it waits. */
    @SuppressWarnings("ReferenceEquality")
    TimedPath pathFrom(@Nullable Node first) {
        List<double[]> poses = new ArrayList<>();
        List<Double> times = new ArrayList<>();
        for (Node node = this; node != null; node = node == first ? null : node.parent) {
            poses.add(node.state);
            times.add(node.time);
            if (node != first && node.parent != null && node.departure > node.parent.time + 1e-9) {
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
