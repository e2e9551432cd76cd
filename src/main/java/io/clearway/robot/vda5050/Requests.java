package io.clearway.robot.vda5050;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.World;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.SlowZone;
import io.clearway.core.motion.Tolerance;
import io.clearway.navigate.route.EndPose;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads what a master control sends, and finds all that is wrong with it whatever the robot is doing. */
final class Requests {
    static final int MAX_BYTES = 256 * 1024;
    static final int MAX_NODES = 500;
    /** Of one node, one edge, or one message of instant actions. */
    static final int MAX_ACTIONS = 32;

    static final int MAX_ID = 200;
    private static final long MAX_COUNT = 0xFFFF_FFFFL;
    /** In the robot's tolerances: the radius of a node that allows no deviation. In motion it is less exact than at rest. */
    private static final double OWN_DEVIATION = 2;
    /** Radians: so large a deviation leaves the heading free. */
    private static final double ANY_HEADING = 3.14;

    /** A message that gets an error and changes nothing. */
    static final class Refused extends Exception {
        private static final long serialVersionUID = 1;
        final transient Problem problem;

        Refused(Problem problem) {
            super(problem.description());
            this.problem = problem;
        }
    }

    private final VdaSettings settings;
    private final RobotSpec spec;
    private final World map;

    Requests(VdaSettings settings, RobotSpec spec, World map) {
        this.settings = settings;
        this.spec = spec;
        this.map = map;
    }

    List<Action> instantActions(byte[] payload) throws Refused {
        try {
            JsonNode tree = tree(payload);
            return actions(
                    addressed(tree),
                    tree,
                    tree.hasNonNull("actions") || !tree.has("instantActions") ? "actions" : "instantActions");
        } catch (BadInput e) {
            throw new Refused(Problem.warning(Problem.VALIDATION, String.valueOf(e.getMessage()))
                    .about("topic", "instantActions"));
        }
    }

    Order order(byte[] payload) throws Refused {
        JsonNode tree = Json.object();
        String type = Problem.VALIDATION;
        try {
            tree = tree(payload);
            Field message = addressed(tree);
            Order order =
                    new Order(id(message.get("orderId")), count(message.get("orderUpdateId")), nodes(message, tree));
            type = Problem.ORDER;
            requireDoable(order, message);
            type = Problem.NO_ROUTE;
            requireRoom(order);
            return order;
        } catch (BadInput e) {
            Problem problem =
                    Problem.warning(type, String.valueOf(e.getMessage())).about("topic", "order");
            for (String key : List.of("headerId", "orderId", "orderUpdateId")) {
                String value = tree.path(key).asText();
                problem = value.isEmpty() || value.length() > MAX_ID ? problem : problem.about(key, value);
            }
            throw new Refused(problem);
        }
    }

    private static JsonNode tree(byte[] payload) {
        if (payload.length > MAX_BYTES) {
            throw new BadInput("larger than " + MAX_BYTES + " bytes");
        }
        return Json.tree(payload);
    }

    private Field addressed(JsonNode tree) {
        Field message = Json.field(tree);
        message.find("serialNumber").ifPresent(serial -> serial.oneOf(List.of(settings.serial())));
        message.find("manufacturer").ifPresent(maker -> maker.oneOf(List.of(settings.manufacturer())));
        return message;
    }

    private List<Order.Node> nodes(Field message, JsonNode tree) {
        List<Field> nodes = message.get("nodes").items(MAX_NODES);
        List<Field> edges = message.get("edges").items(MAX_NODES);
        if (edges.size() != nodes.size() - 1) {
            throw message.get("edges").bad("an order has at least one node, and one edge fewer than nodes");
        }
        List<Order.Node> read = new ArrayList<>();
        for (int i = 0; i < nodes.size(); i++) {
            Optional<Order.Edge> edge = i == 0
                    ? Optional.empty()
                    : Optional.of(
                            edge(edges.get(i - 1), tree.path("edges").path(i - 1), nodes.get(i - 1), nodes.get(i)));
            read.add(node(nodes.get(i), tree.path("nodes").path(i), edge));
        }
        if (!read.get(0).released()) {
            throw nodes.get(0).bad("the first node must be released");
        }
        Set<String> ids = new HashSet<>();
        read.stream().flatMap(Order.Node::allActions).forEach(action -> {
            if (!ids.add(action.id())) {
                throw new BadInput("two actions have the id " + Text.quote(action.id()));
            }
        });
        return read;
    }

    private Order.Node node(Field node, JsonNode tree, Optional<Order.Edge> edge) {
        Optional<Field> position = node.find("nodePosition");
        double deviation = position.flatMap(at -> at.find("allowedDeviationXY").or(() -> at.find("allowedDeviationXy")))
                .map(Field::nonNegative)
                .orElse(0.0);
        double yawSlack = position.flatMap(at -> at.find("allowedDeviationTheta"))
                .map(field -> Math.abs(field.number()))
                .orElse(0.0);
        Tolerance own = spec.tolerance();
        return new Order.Node(
                id(node.get("nodeId")),
                count(node.get("sequenceId")),
                node.get("released").flag(),
                position.map(at -> new Goal(
                        at.get("x").number(),
                        at.get("y").number(),
                        0,
                        at.find("theta")
                                .map(Field::number)
                                .filter(any -> yawSlack < ANY_HEADING)
                                .orElse(Double.NaN))),
                deviation == 0 ? OWN_DEVIATION * own.position() : Math.max(deviation, own.position()),
                Math.max(yawSlack, OWN_DEVIATION * own.yaw()),
                actions(node, tree, "actions"),
                edge);
    }

    private Order.Edge edge(Field edge, JsonNode tree, Field from, Field to) {
        long sequence = count(edge.get("sequenceId"));
        if (sequence != count(from.get("sequenceId")) + 1 || sequence != count(to.get("sequenceId")) - 1) {
            throw edge.get("sequenceId").bad("the sequence must count up by one from node to edge to node");
        }
        edge.get("startNodeId").oneOf(List.of(id(from.get("nodeId"))));
        edge.get("endNodeId").oneOf(List.of(id(to.get("nodeId"))));
        boolean released = edge.get("released").flag();
        if (released != to.get("released").flag()
                || (released && !from.get("released").flag())) {
            throw edge.get("released").bad("an edge is released with both its nodes, and nothing after the base is");
        }
        return new Order.Edge(
                id(edge.get("edgeId")),
                sequence,
                edge.find("maxSpeed").map(Field::number).orElse(Double.POSITIVE_INFINITY),
                actions(edge, tree, "actions"));
    }

    private static List<Action> actions(Field owner, JsonNode tree, String key) {
        List<Field> items = owner.get(key).items(MAX_ACTIONS);
        return IntStream.range(0, items.size())
                .mapToObj(i -> action(items.get(i), tree.path(key).path(i)))
                .toList();
    }

    private static Action action(Field action, JsonNode tree) {
        ObjectNode parameters = Json.object();
        List<Field> given = action.find("actionParameters").map(Field::items).orElse(List.of());
        for (int i = 0; i < given.size(); i++) {
            parameters.set(
                    given.get(i).get("key").text(),
                    tree.path("actionParameters").path(i).get("value"));
        }
        return new Action(
                id(action.get("actionId")),
                id(action.get("actionType")),
                Action.Blocking.valueOf(action.get("blockingType").oneOf(List.of("NONE", "SOFT", "HARD"))),
                parameters);
    }

    private void requireDoable(Order order, Field message) {
        for (Field node : message.get("nodes").items()) {
            node.find("nodePosition").ifPresent(at -> at.get("mapId").oneOf(List.of(settings.mapId())));
        }
        message.get("edges").items().forEach(this::requireDrivable);
        for (Order.Node node : order.nodes()) {
            if (node.released() && node.edge().isPresent() && node.goal().isEmpty()) {
                throw new BadInput("node " + Text.quote(node.id()) + " needs a nodePosition");
            }
            if (node.edge().stream().flatMap(edge -> edge.actions().stream()).anyMatch(Action::blocks)) {
                throw new BadInput("an edge's actions must have the blockingType NONE; put others on its first node");
            }
            node.allActions().map(Action::type).forEach(type -> {
                if (Vehicle.OWN_ACTIONS.contains(type)
                        || settings.actions()
                                .filter(known -> !known.contains(type))
                                .isPresent()) {
                    throw new BadInput("this robot cannot do the action " + Text.quote(type) + " in an order");
                }
            });
        }
    }

    /** A demand that the robot would not meet is refused, since the master control counts on it. */
    private void requireDrivable(Field edge) {
        edge.find("maxSpeed").ifPresent(speed -> speed.between(SlowZone.LEAST_SPEED, Float.MAX_VALUE));
        edge.find("trajectory")
                .flatMap(curve -> curve.find("controlPoints"))
                .filter(points -> !points.items().isEmpty())
                .or(() -> edge.find("corridor"))
                .or(() -> edge.find("orientation").filter(angle -> angle.number() != 0))
                .or(() -> edge.find("maxRotationSpeed")
                        .filter(rate -> rate.number() < spec.limits().turnRate()))
                .ifPresent(demand -> {
                    throw demand.bad(
                            "this robot plans its own way between nodes, and cannot keep to this; leave it out");
                });
    }

    private void requireRoom(Order order) {
        order.nodes().stream().skip(1).filter(Order.Node::released).forEach(node -> {
            Goal at = node.goal().orElseThrow();
            Box bounds = map.bounds();
            if ((bounds != null && !bounds.near(new Box().include(at.x(), at.y(), 0), spec.radius()))
                    || !EndPose.exists(spec, map, at)) {
                throw new BadInput("the robot does not fit at node " + Text.quote(node.id()));
            }
        });
    }

    private static String id(Field field) {
        if (field.text().isEmpty() || field.text().length() > MAX_ID) {
            throw field.bad("takes 1 to " + MAX_ID + " characters");
        }
        return field.text();
    }

    private static long count(Field field) {
        return field.whole(0, MAX_COUNT);
    }
}
