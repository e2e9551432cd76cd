package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.PoseMatrix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/** Poses, and the measured motions between them. The first pose is fixed. */
final class PoseGraph {
    /** Metres of way that a radian of turning counts for: both let errors in. */
    private static final double WAY_PER_RADIAN = 0.7;

    /**
     * A measurement of one pose in the frame of another.
     *
     * @param information in the frame of {@code from}
     */
    record Link(int from, int to, Pose motion, PoseMatrix information) {
        int other(int node) {
            return node == from ? to : from;
        }
    }

    private record Reached(int node, double way) {}

    private final List<Pose> poses = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();
    private final List<List<Link>> linksAt = new ArrayList<>();

    int add(Pose pose) {
        poses.add(pose);
        linksAt.add(new ArrayList<>());
        return poses.size() - 1;
    }

    /** Records that node {@code to} was measured to be at {@code pose}, with a covariance in the map's frame. */
    void link(int from, int to, Pose pose, PoseMatrix covariance) {
        Link link = new Link(
                from,
                to,
                Odometry.step(pose(from), pose),
                covariance.turned(-pose(from).yaw()).inverse());
        links.add(link);
        linksAt.get(from).add(link);
        linksAt.get(to).add(link);
    }

    Pose pose(int node) {
        return poses.get(node);
    }

    List<Pose> poses() {
        return List.copyOf(poses);
    }

    int size() {
        return poses.size();
    }

    /** Up to {@code most} nodes, nearest first, each with the length of the shortest way to it along links. */
    Map<Integer, Double> around(int start, int most) {
        Map<Integer, Double> ways = new LinkedHashMap<>();
        PriorityQueue<Reached> open =
                new PriorityQueue<>(Comparator.comparingDouble(Reached::way).thenComparingInt(Reached::node));
        open.add(new Reached(start, 0));
        while (!open.isEmpty() && ways.size() < most) {
            Reached next = open.remove();
            if (ways.putIfAbsent(next.node, next.way) == null) {
                for (Link link : linksAt.get(next.node)) {
                    if (!ways.containsKey(link.other(next.node))) {
                        open.add(new Reached(link.other(next.node), next.way + way(link.motion)));
                    }
                }
            }
        }
        return ways;
    }

    static double way(Pose motion) {
        return Math.sqrt(motion.x() * motion.x() + motion.y() * motion.y()) + WAY_PER_RADIAN * Math.abs(motion.yaw());
    }

    /** Moves the poses to where they best agree with the links. */
    void optimise() {
        if (poses.size() > 1) {
            new GraphSolver(poses, links).solve();
        }
    }
}
