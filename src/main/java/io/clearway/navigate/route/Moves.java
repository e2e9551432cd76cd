package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;
import static io.clearway.core.model.State.Z;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Sweep;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Drives search nodes along arcs: proves each clear, fits it between the traffic, and prices it in seconds. */
final class Moves {
    /** In body radii: reversing up to this far is a manoeuvre. Beyond it, it is travel, and a robot is often blind behind. */
    private static final double MANOEUVRE = 2;
    /** How much longer a way seems backward: in a manoeuvre, and beyond it, where only a dead end is worth the price. */
    private static final double MANOEUVRE_PENALTY = 1.15;

    private static final double TRAVEL_PENALTY = 5;

    /** Radians of the coarsest turn: a stride then curves about as tightly as three body radii. */
    static final double TURN_STEP = Math.PI / 12;
    /** Waiting is cheap, or a robot would rather wander than wait for its turn. */
    private static final double WAIT_PRICE = 0.6;
    /** Among traffic the search's timing is kept, so it must leave room for smoothing. */
    private static final double TRAFFIC_PACE = 0.9;
    /** In body radii: the coarsest move, which is long enough to leave its cell. */
    private static final double STRIDE = 0.75;
    /** Radians. Nearer the vertical, yaw loses its meaning. */
    private static final double STEEPEST_PITCH = 1.4;
    /** Driving and turning overlap in time, but this share of the shorter is charged, so that straight beats wavy. */
    private static final double OVERLAP_PRICE = 0.3;
    /** The share of the time to reach the full turn rate that a change of turn costs; smoothing saves the rest. */
    private static final double SWERVE_PRICE = 0.5;
    /** In strides: a point this near has no bearing worth turning to. */
    private static final double SAME_PLACE = 1e-4;

    final double stride;
    final double margin;
    final Limits limits;
    private final RouteRequest request;
    private final Dynamics arcs;
    private final Proximity proximity;
    private final Sweep sweep;
    private final Timetable timetable;
    private final double range;
    private final double escapeFloor;
    private final Node start;
    /** The state at which the move in hand begins. */
    private final double[] before = new double[State.SIZE];

    /** @param distance roughly how far the route leads, which bounds the speed that it can reach */
    Moves(RouteRequest request, double margin, double distance) {
        this.request = request;
        this.margin = margin;
        RobotSpec spec = request.spec();
        Limits cruise = spec.cruise().cappedAt(Math.sqrt(spec.limits().accel() * Math.max(distance, spec.radius())));
        double pace = request.traffic().isEmpty() ? 1 : TRAFFIC_PACE;
        limits = new Limits(
                pace * cruise.speed(),
                pace * cruise.reverseSpeed(),
                cruise.accel(),
                pace * cruise.turnRate(),
                cruise.turnAccel());
        stride = STRIDE * spec.radius();
        arcs = Dynamics.arcs(spec.body().is3d());
        proximity = new Proximity(spec.body());
        sweep = new Sweep(spec.body(), arcs);
        range = margin + request.elbowRoom();
        start = new Node(request.start().clone(), null);
        start.clearance = proximity.clearance(request.world(), start.state, range);
        start.escaping = start.clearance < margin;
        timetable = new Timetable(request.traffic(), spec.body());
        List<Timetable.Window> free = timetable.windows(proximity.placed(), 0, 0);
        start.freeUntil =
                free.isEmpty() || free.get(0).from() > 0 ? -1 : free.get(0).to();
        escapeFloor = request.escapeFloor(start.clearance);
    }

    Node start() {
        return start;
    }

    /** A moving robot first needs room to brake; the smoother then takes out the stop if it can. */
    Node afterBraking() {
        double speed = start.state[SPEED];
        double seconds = Math.abs(speed) / (2 * limits.accel());
        List<Node> braked = along(
                List.of(start), speed * seconds, start.state[YAW_RATE] * seconds, start.state[PITCH_RATE] * seconds);
        return braked.isEmpty() ? start : braked.get(0);
    }

    /** How long a distance seems backward, to a robot that has {@code backed} some way already. */
    double reversing(double backed, double distance) {
        double manoeuvre = State.clamp(MANOEUVRE * request.spec().radius() - backed, 0, distance);
        return MANOEUVRE_PENALTY * manoeuvre + TRAVEL_PENALTY * (distance - manoeuvre);
    }

    /** How far a node inside the margin may still close on the obstacle. */
    double leeway(Node node) {
        return Math.max(0, node.clearance - escapeFloor);
    }

    double[] end(Node from, double run, double yaw, double pitch) {
        State.copy(from.state, before);
        double[] after = new double[State.SIZE];
        before[SPEED] = after[SPEED] = run;
        after[YAW_RATE] = yaw;
        after[PITCH_RATE] = pitch;
        arcs.advance(before, after, 1);
        return after;
    }

    /** The nodes at {@code end}, one for each free window of time that can be reached; none if the way is blocked. */
    List<Node> drive(Node from, double[] end) {
        if ((end[SPEED] < 0 && limits.reverseSpeed() == 0)
                || Math.abs(end[PITCH]) > Math.max(STEEPEST_PITCH, Math.abs(from.state[PITCH]))) {
            return List.of();
        }
        double clearance = proximity.clearance(request.world(), end, range);
        if ((clearance < margin && !from.escaping) || !clear(from, end, clearance)) {
            return List.of();
        }
        double driving =
                end[SPEED] == 0 ? 0 : Math.abs(end[SPEED]) / (end[SPEED] > 0 ? limits.speed() : limits.reverseSpeed());
        double turning = Math.max(Math.abs(end[YAW_RATE]), Math.abs(end[PITCH_RATE])) / limits.turnRate();
        double tightness = State.clamp((range - clearance) / request.elbowRoom(), 0, 1);
        double price = (Math.max(driving, turning) + OVERLAP_PRICE * Math.min(driving, turning))
                * (1 + CostField.TIGHT_PENALTY * tightness)
                * (end[SPEED] < 0 ? reversing(from.backed, -end[SPEED]) / -end[SPEED] : 1);
        List<Node> nodes = new ArrayList<>(1);
        for (Timetable.Window window : timetable.windows(proximity.placed(), from.time, from.freeUntil)) {
            double wait = Math.max(0, window.from() - from.time);
            double lost = timeLost(from.state, end, wait);
            Node node = new Node(end, from);
            node.departure = from.time + wait;
            node.time = node.departure + lost + Math.max(driving, turning);
            node.freeUntil = window.to();
            node.clearance = clearance;
            node.backed = Math.max(0, from.backed - end[SPEED]);
            node.escaping = from.escaping && clearance < margin;
            node.cost = from.cost + price + lost + WAIT_PRICE * wait;
            if (node.time <= Math.min(from.freeUntil, node.freeUntil)) {
                nodes.add(node);
            }
        }
        return nodes;
    }

    /** Turns on the spot to face a point, or to face away from it, and drives there. */
    List<Node> driveTo(List<Node> from, Position point, boolean backward) {
        if (from.isEmpty() || Position.of(from.get(0).state).distanceTo(point) < SAME_PLACE * stride) {
            return from;
        }
        double[] at = from.get(0).state;
        double sign = backward ? -1 : 1;
        double dx = sign * (point.x() - at[X]);
        double dy = sign * (point.y() - at[Y]);
        List<Node> facing =
                turnTo(from, Math.atan2(dy, dx), Math.atan2(sign * (point.z() - at[Z]), Math.hypot(dx, dy)));
        return along(facing, sign * Position.of(at).distanceTo(point), 0, 0);
    }

    /** Turns on the spot, the short way. */
    List<Node> turnTo(List<Node> from, double yaw, double pitch) {
        if (from.isEmpty()) {
            return from;
        }
        double[] at = from.get(0).state;
        return along(from, 0, State.wrap(yaw - at[YAW]), pitch - at[PITCH]);
    }

    /** One long arc, in strides. All of {@code from} share a pose. */
    List<Node> along(List<Node> from, double run, double yaw, double pitch) {
        double length = Math.max(Math.abs(run) / stride, Math.max(Math.abs(yaw), Math.abs(pitch)) / TURN_STEP);
        int pieces = (int) Math.ceil(length - 1e-6);
        List<Node> nodes = from;
        for (int piece = 0; piece < pieces && !nodes.isEmpty(); piece++) {
            Cancellation.check();
            double[] end = end(nodes.get(0), run / pieces, yaw / pieces, pitch / pieces);
            if (nodes.size() == 1) {
                nodes = drive(nodes.get(0), end);
                continue;
            }
            Map<Double, Node> byWindow = new TreeMap<>();
            for (Node node : nodes) {
                drive(node, end)
                        .forEach(next -> byWindow.merge(next.freeUntil, next, (a, b) -> a.time <= b.time ? a : b));
            }
            nodes = List.copyOf(byWindow.values());
        }
        return nodes;
    }

    private boolean clear(Node from, double[] end, double clearance) {
        State.copy(from.state, before);
        before[SPEED] = end[SPEED];
        if (!from.escaping
                && from.clearance
                                + clearance
                                - arcs.travelBound(
                                        before, end, 1, request.spec().radius())
                        >= 2 * margin) {
            return true;
        }
        sweep.begin(before, margin, from.escaping ? escapeFloor : Double.POSITIVE_INFINITY);
        return sweep.clear(request.world(), before, end, 1);
    }

    /** What braking and speeding up again cost when the kind of motion changes. */
    private double timeLost(double[] earlier, double[] after, double wait) {
        double halt = limits.speed() / (2 * limits.accel());
        double changes = Math.abs(Math.signum(after[SPEED]) - Math.signum(earlier[SPEED]));
        double swerves = Math.abs(Math.signum(after[YAW_RATE]) - Math.signum(earlier[YAW_RATE]));
        return halt * Math.max(changes, Math.min(wait / halt, 1))
                + SWERVE_PRICE * swerves * limits.turnRate() / (2 * limits.turnAccel());
    }
}
