package io.clearway.robot.vda5050;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.robot.mission.Command;
import io.clearway.robot.mission.Mailbox;
import io.clearway.robot.mission.Report;
import io.clearway.robot.mission.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The present order: which nodes are left of it, and which orders and updates may follow. It drives as one mission. */
final class OrderBook {
    private final Mailbox mailbox;
    private final Actions actions;
    private final EdgeSpeeds speeds;
    private final List<Order.Node> ahead = new ArrayList<>();
    private String id = "";
    private long updateId;
    private Optional<Order.Node> last = Optional.empty();
    private Optional<Order.Node> lastReleased = Optional.empty();
    /** Why the robot cannot go on with the order, which then stays until it is cancelled. */
    private Optional<String> interruption = Optional.empty();

    private boolean cancelled;
    /** The edge whose actions have been triggered. */
    private Optional<Order.Edge> entered = Optional.empty();

    OrderBook(Mailbox mailbox, Actions actions, EdgeSpeeds speeds) {
        this.mailbox = mailbox;
        this.actions = actions;
        this.speeds = speeds;
    }

    String missionId() {
        return "order " + id;
    }

    /** Whether there is something to cancel. A robot that waits before its horizon is busy. */
    boolean busy() {
        return !ahead.isEmpty() || actions.orderHasAny() || interruption.isPresent();
    }

    /** Whether the order has the robot. */
    boolean inForce() {
        return busy() && interruption.isEmpty();
    }

    boolean isRepeat(Order order) {
        return order.id().equals(id) && order.updateId() == updateId;
    }

    /** Takes an order or an update, unless it returns why not. */
    Optional<Problem> take(Order order, Report.Whereabouts at) {
        boolean update = order.id().equals(id);
        Optional<Problem> refusal = update ? whyNotUpdate(order) : whyNotNew(order, at);
        if (refusal.isPresent()) {
            return refusal;
        }
        if (update) {
            ahead.stream()
                    .filter(node -> !node.released())
                    .flatMap(Order.Node::allActions)
                    .forEach(actions::remove);
            ahead.removeIf(node -> !node.released());
        } else {
            actions.forgetEnded();
        }
        id = order.id();
        updateId = order.updateId();
        cancelled = false;
        List<Order.Node> added =
                order.nodes().subList(update ? 1 : 0, order.nodes().size());
        added.stream().flatMap(Order.Node::allActions).forEach(action -> actions.add(action, false));
        ahead.addAll(added);
        lastReleased = order.nodes().stream().filter(Order.Node::released).reduce((earlier, later) -> later);
        boolean there = !update && faces(order.first(), at);
        if (there) {
            reached();
        }
        List<Step> steps = added.stream()
                .skip(there ? 1 : 0)
                .filter(Order.Node::released)
                .map(Order.Node::step)
                .toList();
        if (!steps.isEmpty()) {
            mailbox.post(
                    update
                            ? new Command.Append(missionId(), steps, true)
                            : new Command.Run(missionId(), steps, 1, true));
        }
        speeds.follow(base());
        return Optional.empty();
    }

    private static boolean faces(Order.Node node, Report.Whereabouts at) {
        return node.goal()
                .filter(goal -> goal.hasYaw()
                        && Math.abs(State.wrap(goal.yaw() - at.pose().yaw())) > node.yawSlack())
                .isEmpty();
    }

    private Optional<Problem> whyNotNew(Order order, Report.Whereabouts at) {
        if (busy()) {
            return Optional.of(
                    order.refusal(Problem.ORDER, "the order " + Text.quote(id) + " is not over; update or cancel it"));
        }
        Order.Node first = order.first();
        if (first.goal().isEmpty()) {
            return Optional.of(
                    order.refusal(Problem.ORDER, "node " + Text.quote(first.id()) + " needs a nodePosition"));
        }
        double distance = first.goal().get().distanceFrom(State.atRest(at.pose()));
        return distance <= first.radius() + at.uncertainty()
                ? Optional.empty()
                : Optional.of(order.refusal(
                        Problem.NO_ROUTE,
                        Text.format(
                                "the first node is %.2f m away, and must be within %.2f m", distance, first.radius())));
    }

    private Optional<Problem> whyNotUpdate(Order order) {
        Order.Node joint = lastReleased.orElseThrow();
        List<Order.Node> added = order.nodes().subList(1, order.nodes().size());
        Set<String> replaced = ahead.stream()
                .filter(node -> !node.released())
                .flatMap(Order.Node::allActions)
                .map(Action::id)
                .collect(Collectors.toSet());
        String why;
        if (order.updateId() < updateId) {
            why = "the robot already has update " + updateId;
        } else if (cancelled || interruption.isPresent()) {
            why = "the order was " + (cancelled ? "cancelled" : "interrupted; cancel it") + ", and send a new one";
        } else if (!order.first().id().equals(joint.id()) || order.first().sequence() != joint.sequence()) {
            why = "it must begin at the last released node, " + Text.quote(joint.id()) + " with sequenceId "
                    + joint.sequence();
        } else if (base().size() + added.size() > Requests.MAX_NODES) {
            why = "more than " + Requests.MAX_NODES + " nodes would lie ahead";
        } else if (added.stream()
                .flatMap(Order.Node::allActions)
                .anyMatch(action -> actions.knows(action) && !replaced.contains(action.id()))) {
            why = "it uses an actionId again";
        } else {
            return Optional.empty();
        }
        return Optional.of(order.refusal(Problem.UPDATE, why));
    }

    private List<Order.Node> base() {
        return ahead.stream().takeWhile(Order.Node::released).toList();
    }

    /** The robot has passed or reached the next node. */
    void reached() {
        Order.Node node = ahead.remove(0);
        last = Optional.of(node);
        node.edge()
                .ifPresent(edge -> edge.actions().forEach(action -> actions.stop(action, Actions.Stage.FINISHED, "")));
        node.actions().forEach(actions::trigger);
        speeds.follow(base());
    }

    boolean hasBase() {
        return interruption.isEmpty() && !ahead.isEmpty() && ahead.get(0).released();
    }

    /** The robot is free to drive, so the next edge's actions begin. */
    void enterEdge() {
        Optional<Order.Edge> next = hasBase() ? ahead.get(0).edge() : Optional.empty();
        if (!next.equals(entered)) {
            entered = next;
            next.ifPresent(edge -> edge.actions().forEach(actions::trigger));
        }
    }

    void interrupt(String why) {
        if (interruption.isEmpty()) {
            halt(why);
            interruption = Optional.of(why);
        }
    }

    void cancel() {
        halt("the order was cancelled");
        ahead.clear();
        interruption = Optional.empty();
        cancelled = true;
    }

    private void halt(String why) {
        actions.abandon(why, false);
        speeds.follow(List.of());
        entered = Optional.empty();
    }

    Optional<Problem> problem() {
        return interruption.map(why ->
                Problem.fatal("orderInterrupted", why + "; send cancelOrder").about("orderId", id));
    }

    void write(ObjectNode state) {
        state.put("orderId", id)
                .put("orderUpdateId", updateId)
                .put("lastNodeId", last.map(Order.Node::id).orElse(""))
                .put("lastNodeSequenceId", last.map(Order.Node::sequence).orElse(0L))
                .put("newBaseRequest", inForce() && base().size() <= 1 && base().size() < ahead.size());
        ArrayNode nodes = state.putArray("nodeStates");
        ArrayNode edges = state.putArray("edgeStates");
        for (Order.Node node : ahead) {
            nodes.addObject()
                    .put("nodeId", node.id())
                    .put("sequenceId", node.sequence())
                    .put("released", node.released());
            node.edge()
                    .ifPresent(edge -> edges.addObject()
                            .put("edgeId", edge.id())
                            .put("sequenceId", edge.sequence())
                            .put("released", node.released()));
        }
    }
}
