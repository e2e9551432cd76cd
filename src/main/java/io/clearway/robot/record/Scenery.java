package io.clearway.robot.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Layer;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.Json;
import io.clearway.core.mcap.McapWriter;
import io.clearway.core.mcap.Topic;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.Route;
import io.clearway.robot.mission.Command;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Report;
import io.clearway.robot.mission.Status;
import io.clearway.robot.protocol.Telemetry;
import io.clearway.robot.setup.RobotSetup;
import java.util.List;
import java.util.Optional;

/** Writes the topics of one file that are for people and viewers. A replay needs none of them. */
final class Scenery {
    /** Seconds between poses and plots at rest, and between pictures of the obstacles and of the prediction. */
    private static final double RESTING_PERIOD = 1;

    private static final double OBSTACLE_PERIOD = 1;
    private static final double PREDICTION_PERIOD = 0.25;
    /** Seconds between the points of a short route, and the most points of a long one. */
    private static final double ROUTE_STEP = 0.2;

    private static final int ROUTE_POINTS = 200;
    private static final int GREY = 0x8A939E;
    private static final int SAND = 0xD9B98A;
    private static final int BLUE = 0x0072B2;
    private static final int GREEN = 0x009E73;
    private static final int PURPLE = 0x6A3D9A;
    private static final int RED = 0xD55E00;

    private final McapWriter out;
    private List<Layer> shownLayers = List.of();
    private Optional<Route> shownRoute = Optional.empty();
    private Optional<Command.GoTo> shownTask = Optional.empty();
    private boolean wasResting;
    private double plottedAt = Double.NEGATIVE_INFINITY;
    private double obstaclesAt = Double.NEGATIVE_INFINITY;
    private double predictedAt = Double.NEGATIVE_INFINITY;

    Scenery(McapWriter out) {
        this.out = out;
    }

    void open(RobotSetup setup, long nanos) {
        Foxglove.Scene map = new Foxglove.Scene(nanos, Foxglove.MAP_FRAME, GREY)
                .fill(setup.world().obstacles());
        Box bounds = setup.world().bounds();
        if (bounds != null) {
            Point first = new Point(bounds.minX, bounds.minY);
            map.line(List.of(
                    first,
                    new Point(bounds.maxX, bounds.minY),
                    new Point(bounds.maxX, bounds.maxY),
                    new Point(bounds.minX, bounds.maxY),
                    first));
        }
        add(Channels.MAP, nanos, map.json());
        if (!setup.zones().keepOut().isEmpty()) {
            add(
                    Channels.KEEP_OUT,
                    nanos,
                    new Foxglove.Scene(nanos, Foxglove.MAP_FRAME, RED)
                            .fill(setup.zones().keepOut())
                            .json());
        }
        add(
                Channels.BODY,
                nanos,
                new Foxglove.Scene(nanos, Foxglove.BODY_FRAME, BLUE)
                        .fill(setup.spec().body().parts())
                        .json());
    }

    void event(Event event, long nanos) {
        add(Channels.LOG, nanos, Foxglove.log(nanos, event));
        add(
                Channels.EVENTS,
                nanos,
                Json.object()
                        .put("event", event.typeName())
                        .put("id", event.id())
                        .put("code", event.why().code().word())
                        .put("reason", event.reason()));
    }

    void scan(ScanPicture picture, long nanos) {
        add(Channels.SCAN, nanos, picture.json(nanos));
    }

    /** Each mover is a disc, with a line to where it will be in a second. */
    void tracks(List<Mover> movers, long nanos) {
        Foxglove.Scene scene = new Foxglove.Scene(nanos, Foxglove.MAP_FRAME, PURPLE);
        scene.fill(movers.stream()
                .<Convex>map(mover -> Shapes.circle(mover.x(), mover.y(), mover.radius()))
                .toList());
        movers.forEach(mover -> scene.line(
                List.of(new Point(mover.x(), mover.y()), new Point(mover.x() + mover.vx(), mover.y() + mover.vy()))));
        add(Channels.TRACKS, nanos, scene.json());
    }

    void report(Report report, long nanos) {
        Status status = report.status();
        if (!status.task().equals(shownTask)) {
            shownTask = status.task();
            shownTask.ifPresent(task -> goal(task, nanos));
        }
        if (!status.route().equals(shownRoute)) {
            shownRoute = status.route();
            line(
                    Channels.ROUTE,
                    nanos,
                    GREEN,
                    shownRoute
                            .map(route -> route.outline(ROUTE_STEP, ROUTE_POINTS))
                            .orElse(List.of()));
        }
        if (report.time() - obstaclesAt >= OBSTACLE_PERIOD) {
            obstacles(report, nanos);
        }
        boolean still = status.resting() && wasResting;
        wasResting = status.resting();
        if (!still && (status.resting() || report.time() - predictedAt >= PREDICTION_PERIOD)) {
            predictedAt = report.time();
            line(
                    Channels.PREDICTION,
                    nanos,
                    RED,
                    report.whereabouts().map(Report.Whereabouts::prediction).orElse(List.of()));
        }
        if (!still || report.time() - plottedAt >= RESTING_PERIOD) {
            plottedAt = report.time();
            plot(report, nanos);
        }
    }

    private void goal(Command.GoTo task, long nanos) {
        Goal goal = task.goal();
        ObjectNode json = Json.object().put("id", task.id()).put("x", goal.x()).put("y", goal.y());
        add(Channels.GOAL, nanos, goal.hasYaw() ? json.put("yaw", goal.yaw()) : json);
    }

    private void obstacles(Report report, long nanos) {
        List<Layer> layers = report.world().layers().stream().skip(1).toList();
        if (!layers.equals(shownLayers)) {
            shownLayers = layers;
            obstaclesAt = report.time();
            List<Convex> shapes =
                    layers.stream().flatMap(layer -> layer.obstacles().stream()).toList();
            add(
                    Channels.OBSTACLES,
                    nanos,
                    new Foxglove.Scene(nanos, Foxglove.MAP_FRAME, SAND)
                            .fill(shapes)
                            .json());
        }
    }

    private void plot(Report report, long nanos) {
        ObjectNode plots = Json.object();
        report.whereabouts().ifPresent(at -> add(Channels.TRANSFORM, nanos, Foxglove.transform(nanos, at.pose())));
        Telemetry.putFigures(report, plots);
        add(Channels.PLOTS, nanos, plots);
    }

    private void line(Topic topic, long nanos, int colour, List<Pose> poses) {
        add(
                topic,
                nanos,
                new Foxglove.Scene(nanos, Foxglove.MAP_FRAME, colour)
                        .line(poses.stream().map(Pose::position).toList())
                        .json());
    }

    private void add(Topic topic, long nanos, JsonNode json) {
        out.add(topic, nanos, Json.bytes(json));
    }
}
