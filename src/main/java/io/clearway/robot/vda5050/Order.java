package io.clearway.robot.vda5050;

import io.clearway.core.motion.Goal;
import io.clearway.robot.mission.Step;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** An order or an update of one, which is sound in itself. Each node but the first comes with the edge that leads to it. */
record Order(String id, long updateId, List<Node> nodes) {
    /**
     * @param goal empty if the node has no position, which only the first and those of the horizon may lack
     * @param radius metres within which it counts as passed
     * @param yawSlack radians by which the heading may be off the goal's
     */
    record Node(
            String id,
            long sequence,
            boolean released,
            Optional<Goal> goal,
            double radius,
            double yawSlack,
            List<Action> actions,
            Optional<Edge> edge) {

        /** The robot stops for a heading, and for an action that may not run while it drives. */
        Step step() {
            Goal at = goal.orElseThrow();
            boolean stops = at.hasYaw() || actions.stream().anyMatch(Action::blocks);
            return new Step(at, Optional.of(id), radius, stops ? OptionalDouble.of(0) : OptionalDouble.empty());
        }

        /** Those of its edge, and then its own. */
        Stream<Action> allActions() {
            return Stream.concat(edge.stream().flatMap(in -> in.actions.stream()), actions.stream());
        }

        double speed() {
            return edge.map(Edge::speed).orElse(Double.POSITIVE_INFINITY);
        }
    }

    /** @param speed infinite if the edge sets none */
    record Edge(String id, long sequence, double speed, List<Action> actions) {}

    Node first() {
        return nodes.get(0);
    }

    Problem refusal(String type, String why) {
        return Problem.warning(type, why).about("orderId", id).about("orderUpdateId", Long.toString(updateId));
    }
}
