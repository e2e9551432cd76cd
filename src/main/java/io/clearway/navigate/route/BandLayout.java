package io.clearway.navigate.route;

import static io.clearway.core.model.State.Z;

import io.clearway.core.model.Dynamics;
import io.clearway.core.motion.RobotSpec;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A band's variables: for each node its pose, in body radii and radians, then the logarithm of the span after it. */
final class BandLayout {
    /** The state index of each of a node's pose variables. */
    final int[] entries;
    /** The place of the span among a node's variables. */
    final int span;
    /** Variables for each node. */
    final int width;

    final double radius;

    BandLayout(RobotSpec spec) {
        Dynamics dynamics = spec.dynamics();
        entries = IntStream.concat(Arrays.stream(dynamics.axes()), Arrays.stream(dynamics.angles()))
                .toArray();
        span = entries.length;
        width = entries.length + 1;
        radius = spec.radius();
    }

    /** Metres or radians for each unit of a pose variable. */
    double unit(int entry) {
        return entry <= Z ? radius : 1;
    }

    TimedPath moved(TimedPath path, double[] step, double share) {
        TimedPath moved = path.copy();
        for (int node = 0; node < moved.poses.length; node++) {
            for (int i = 0; i < entries.length; i++) {
                moved.poses[node][entries[i]] += share * step[node * width + i] * unit(entries[i]);
            }
            if (node < moved.spans.length) {
                moved.spans[node] *= Math.exp(share * step[node * width + span]);
            }
        }
        return moved;
    }
}
