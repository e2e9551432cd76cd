package io.clearway.robot;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Json;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.input.WorldFormat;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.Route;
import io.clearway.navigate.fleet.Timeline;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes what a robot tells dashboards.  */
final class Telemetry {

    private static final int MAX_ROUTE_POINTS = 400;
    /** Clearance is reported up to this distance, or five body radii if that is more. */
    private static final double CLEARANCE_RANGE = 2;

    private final RobotSetup setup;
    private final Ports ports;
    private final Proximity proximity;
    private final byte[] map;

    private boolean connected;
    private double stateDue;
    private @Nullable Route shownRoute;

    Telemetry(RobotSetup setup, Ports ports) {
        this.setup = setup;
        this.ports = ports;
        proximity = new Proximity(setup.spec().body());
        map = Json.bytes(WorldFormat.write(setup.world()));
    }

    /** A digest of the static world, which the robots of a fleet must share. */
    String mapDigest() {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(map), 0, 6);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    void setConnected(boolean up) {
        connected = up;
        if (up) {
            Limits limits = setup.spec().limits();
            ObjectNode info = Json.object()
                    .put("map", mapDigest())
                    .put("speed", limits.speed())
                    .put("period", Json.round(setup.period()))
                    .put("margin", Json.round(setup.spec().tuning().margin()));
            ArrayNode footprint = info.putArray("footprint");
            setup.spec().body().parts().forEach(part -> ShapeFormat.writeConvex(part, footprint.addObject()));
            send("info", Json.bytes(info), Link.Delivery.KEPT);
            send("map", map, Link.Delivery.KEPT);
            sendRoute();
        }
    }

    void event(Event.Type type, String id, String reason) {
        Event event = new Event(setup.id(), type, id, reason);
        ports.events().accept(event);
        byte[] payload = Json.bytes(
                stamped().put("event", event.typeName()).put("id", id).put("reason", reason));
        ports.link().publish(ports.topics().of(setup.id(), "event"), payload, Link.Delivery.SURE);
    }

    void state(double now, Snapshot snapshot, Mode mode, String reason, World world, long refused) {
        if (now < stateDue - 1e-6) {
            return;
        }
        stateDue = Math.max(stateDue + Supervisor.STATE_PERIOD, now);
        double[] state = snapshot.state;
        ObjectNode out = stamped().put("mode", mode.word()).put("reason", reason);
        if (snapshot.located) {
            out.put("x", Json.round(state[X]))
                    .put("y", Json.round(state[Y]))
                    .put("yaw", Json.round(State.wrap(state[YAW])))
                    .put(
                            "clearance",
                            Json.round(proximity.clearance(
                                    world,
                                    state,
                                    Math.max(CLEARANCE_RANGE, 5 * setup.spec().radius()))))
                    .put("uncertainty", Json.round(snapshot.uncertainty))
                    .put("pose_age", Json.round(snapshot.poseAge));
        } else {
            List.of("x", "y", "yaw", "clearance", "uncertainty", "pose_age").forEach(out::putNull);
        }
        out.put("v", Json.round(state[SPEED]))
                .put("omega", Json.round(state[YAW_RATE]))
                .put("step_us", snapshot.stepNanos / 1000)
                .put("missed_deadlines", snapshot.missedDeadlines)
                .put("refused_plans", snapshot.refusedPlans)
                .put("rejected_poses", snapshot.rejectedPoses)
                .put("refused_messages", refused);
        send("state", Json.bytes(out), Link.Delivery.FLEETING);
    }

    @SuppressWarnings("ReferenceEquality") // A route is new when it is another object.
    void route(@Nullable Route route) {
        if (route != shownRoute) {
            shownRoute = route;
            sendRoute();
        }
    }

    private void sendRoute() {
        ObjectNode out = Json.object();
        Route route = shownRoute;
        Json.addRows(
                out.putArray("poses"),
                route == null
                        ? List.of()
                        : Timeline.of(
                                        route,
                                        0,
                                        Math.max(0.1, route.duration() / (MAX_ROUTE_POINTS - 1)),
                                        MAX_ROUTE_POINTS)
                                .poses());
        send("route", Json.bytes(out), Link.Delivery.KEPT);
    }

    private ObjectNode stamped() {
        return Json.object().put("t", Math.rint(ports.clock().wall() * 1e3) / 1e3);
    }

    private void send(String subject, byte[] payload, Link.Delivery delivery) {
        if (connected) {
            ports.link().publish(ports.topics().of(setup.id(), subject), payload, delivery);
        }
    }
}
