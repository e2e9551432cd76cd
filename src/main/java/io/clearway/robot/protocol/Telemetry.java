package io.clearway.robot.protocol;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Json;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import io.clearway.robot.io.Clock;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.mission.Progress;
import io.clearway.robot.mission.Report;
import io.clearway.robot.mission.Status;
import io.clearway.robot.setup.RobotSetup;
import java.util.List;
import java.util.Optional;

/** Writes what a robot tells dashboards. */
public final class Telemetry implements Observer {
    private static final int MAX_ROUTE_POINTS = 400;
    /** Seconds between the points of a short route. */
    private static final double ROUTE_STEP = 0.1;

    private final RobotSetup setup;
    private final Clock clock;
    private final Connection connection;
    private final MapMessage map;
    private final Inbox inbox;
    private boolean connected;
    private Optional<Route> route = Optional.empty();

    public Telemetry(RobotSetup setup, Clock clock, Connection connection, MapMessage map, Inbox inbox) {
        this.setup = setup;
        this.clock = clock;
        this.connection = connection;
        this.map = map;
        this.inbox = inbox;
    }

    @Override
    public void connectionChanged(boolean up) {
        connected = up;
        if (up) {
            ObjectNode info = Json.object()
                    .put("map", map.digest())
                    .put("speed", setup.spec().limits().speed())
                    .put("turn_rate", setup.spec().limits().turnRate())
                    .put("locates", setup.locates())
                    .put("mapping", setup.makesMap())
                    .put("period", Json.round(setup.period()))
                    .put("margin", Json.round(setup.spec().tuning().margin()));
            ArrayNode footprint = info.putArray("footprint");
            setup.spec().body().parts().forEach(part -> ShapeFormat.writeConvex(part, footprint.addObject()));
            inbox.missions().places().write(info.putArray("places"));
            send("info", Json.bytes(info), Link.Delivery.KEPT);
            send("map", map.payload, Link.Delivery.KEPT);
            routeChanged(route);
        }
    }

    @Override
    public void event(Event event) {
        byte[] payload = Json.bytes(stamped()
                .put("event", event.typeName())
                .put("id", event.id())
                .put("code", event.why().code().word())
                .put("reason", event.reason()));
        connection.link().publish(connection.topics().of(setup.id(), "event"), payload, Link.Delivery.SURE);
    }

    @Override
    public void report(Report report) {
        Status status = report.status();
        ObjectNode out = stamped()
                .put("mode", status.mode().word())
                .put("code", status.why().map(why -> why.code().word()).orElse(""))
                .put("reason", status.reason());
        // Until the robot has a pose, these are null.
        List.of("x", "y", "yaw", "clearance", "uncertainty", "pose_age").forEach(out::putNull);
        putFigures(report, out).put("refused_messages", inbox.refused());
        status.progress().ifPresent(progress -> putProgress(progress, out));
        inbox.battery().level().ifPresent(level -> {
            out.put("battery", Json.round(level.percent())).put("charging", level.charging());
            level.volts().ifPresent(volts -> out.put("battery_voltage", Json.round(volts)));
        });
        send("state", Json.bytes(out), Link.Delivery.FLEETING);
    }

    private static void putProgress(Progress progress, ObjectNode out) {
        out.put("mission", progress.id())
                .put("step", progress.step())
                .put("steps", progress.steps())
                .put("lap", progress.lap())
                .put("paused", progress.paused())
                .put("distance_left", Json.round(progress.metresLeft()))
                .put("time_left", Json.round(progress.secondsLeft()));
        progress.place().ifPresent(place -> out.put("place", place));
    }

    /** Adds a report's numbers under the names that they have in the state and in recordings. */
    public static ObjectNode putFigures(Report report, ObjectNode out) {
        report.whereabouts()
                .ifPresent(at -> out.put("x", Json.round(at.pose().x()))
                        .put("y", Json.round(at.pose().y()))
                        .put("yaw", Json.round(State.wrap(at.pose().yaw())))
                        .put("clearance", Json.round(at.clearance()))
                        .put("uncertainty", Json.round(at.uncertainty()))
                        .put("pose_age", Json.round(at.poseAge())));
        Report.Counters counters = report.counters();
        return out.put("v", Json.round(report.speed()))
                .put("omega", Json.round(report.turnRate()))
                .put("step_us", counters.stepMicros())
                .put("missed_deadlines", counters.missedDeadlines())
                .put("refused_plans", counters.refusedPlans())
                .put("rejected_poses", counters.rejectedPoses());
    }

    @Override
    public void routeChanged(Optional<Route> newRoute) {
        route = newRoute;
        ObjectNode out = Json.object();
        ArrayNode poses = out.putArray("poses");
        route.ifPresent(shown -> shown.outline(ROUTE_STEP, MAX_ROUTE_POINTS)
                .forEach(pose -> Json.addRounded(poses.addArray(), pose.x(), pose.y(), pose.yaw())));
        send("route", Json.bytes(out), Link.Delivery.KEPT);
    }

    private ObjectNode stamped() {
        return Json.object().put("t", Math.rint(clock.wall() * 1e3) / 1e3);
    }

    private void send(String subject, byte[] payload, Link.Delivery delivery) {
        if (connected) {
            connection.link().publish(connection.topics().of(setup.id(), subject), payload, delivery);
        }
    }
}
