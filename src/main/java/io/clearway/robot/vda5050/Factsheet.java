package io.clearway.robot.vda5050;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.Json;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.SlowZone;
import io.clearway.robot.mission.Supervisor;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a robot is and can do, for a master control. */
final class Factsheet {
    private static final int OCTAGON = 8;

    private Factsheet() {}

    static ObjectNode of(RobotSetup setup, VdaSettings settings) {
        ObjectNode sheet = Json.object();
        ObjectNode type = sheet.putObject("typeSpecification")
                .put("seriesName", "Clearway")
                .put("agvKinematic", "DIFF")
                .put("agvClass", "CARRIER")
                .put("maxLoadMass", 0);
        ArrayNode locating = type.putArray("localizationTypes");
        if (setup.locates()) {
            locating.add("NATURAL");
        }
        type.putArray("navigationTypes").add("AUTONOMOUS");
        describeBody(setup.spec(), sheet);
        describeLimits(sheet.putObject("protocolLimits"));
        describeFeatures(setup, settings, sheet.putObject("protocolFeatures"));
        sheet.putObject("loadSpecification");
        return sheet;
    }

    private static void describeBody(RobotSpec spec, ObjectNode sheet) {
        List<Point> corners = new ArrayList<>();
        for (Convex part : spec.body().parts()) {
            // A round part is covered by the octagon around it.
            double reach = part.radius() / Math.cos(Math.PI / OCTAGON);
            for (int i = 0; i < part.size() * OCTAGON; i++) {
                double angle = (2 * i + 1) * Math.PI / OCTAGON;
                corners.add(new Point(
                        part.x(i / OCTAGON) + reach * Math.cos(angle), part.y(i / OCTAGON) + reach * Math.sin(angle)));
            }
        }
        Polygon hull = Shapes.hull(corners, 0);
        ArrayNode outline = sheet.putObject("agvGeometry")
                .putArray("envelopes2d")
                .addObject()
                .put("set", "body")
                .putArray("polygonPoints");
        Box box = new Box();
        for (int i = 0; i < hull.size(); i++) {
            box.include(hull.x(i), hull.y(i), 0);
            outline.addObject().put("x", Json.round(hull.x(i))).put("y", Json.round(hull.y(i)));
        }
        sheet.putObject("physicalParameters")
                .put("speedMin", SlowZone.LEAST_SPEED)
                .put("speedMax", spec.limits().speed())
                .put("accelerationMax", spec.limits().accel())
                .put("decelerationMax", spec.limits().accel())
                .put("heightMin", 0)
                .put("heightMax", 0)
                .put("width", Json.round(box.maxY - box.minY))
                .put("length", Json.round(box.maxX - box.minX));
    }

    private static void describeLimits(ObjectNode limits) {
        limits.putObject("maxStringLens").put("msgLen", Requests.MAX_BYTES).put("idLen", Requests.MAX_ID);
        limits.putObject("maxArrayLens")
                .put("order.nodes", Requests.MAX_NODES)
                .put("order.edges", Requests.MAX_NODES - 1)
                .put("node.actions", Requests.MAX_ACTIONS)
                .put("edge.actions", Requests.MAX_ACTIONS)
                .put("instantActions", Requests.MAX_ACTIONS);
        limits.putObject("timing")
                .put("minOrderInterval", Supervisor.REPORT_PERIOD)
                .put("minStateInterval", Supervisor.REPORT_PERIOD)
                .put("defaultStateInterval", Bulletins.STATE_PERIOD)
                .put("visualizationInterval", Supervisor.REPORT_PERIOD);
    }

    private static void describeFeatures(RobotSetup setup, VdaSettings settings, ObjectNode features) {
        ArrayNode optional = features.putArray("optionalParameters");
        optional.addObject().put("parameter", "order.nodes.nodePosition").put("support", "REQUIRED");
        Stream.of(
                        "nodes.nodePosition.theta",
                        "nodes.nodePosition.allowedDeviationXY",
                        "nodes.nodePosition.allowedDeviationTheta",
                        "edges.maxSpeed")
                .forEach(name ->
                        optional.addObject().put("parameter", "order." + name).put("support", "SUPPORTED"));
        ArrayNode actions = features.putArray("agvActions");
        Vehicle.OWN_ACTIONS.stream()
                .filter(type -> setup.locates() || !type.equals("initPosition"))
                .forEach(type -> actions.addObject()
                        .put("actionType", type)
                        .putArray("actionScopes")
                        .add("INSTANT"));
        settings.actions()
                .orElse(List.of())
                .forEach(type -> actions.addObject()
                        .put("actionType", type)
                        .putArray("actionScopes")
                        .add("INSTANT")
                        .add("NODE")
                        .add("EDGE"));
    }
}
