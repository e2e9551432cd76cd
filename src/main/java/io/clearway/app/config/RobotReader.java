package io.clearway.app.config;

import static io.clearway.core.model.State.PITCH;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.Field;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.input.Text;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Tolerance;
import io.clearway.core.motion.Tuning;
import io.clearway.robot.protocol.Topics;
import java.util.Arrays;
import java.util.List;

/** An entry of {@code robots} in a scenario or a robot config. */
final class RobotReader {
    private static final int MAX_ORDERS = 8;

    private RobotReader() {}

    static boolean is3d(Field robot) {
        return robot.find("model")
                .map(model -> model.oneOf(List.of("unicycle", "unicycle3d")))
                .orElse("")
                .equals("unicycle3d");
    }

    static RobotSpec spec(Field robot, int dimensions) {
        robot.allow(
                "id",
                "model",
                "footprint",
                "limits",
                "controller",
                "start",
                "via",
                "goal",
                "tolerance",
                "lidar",
                "pose");
        if (is3d(robot) != (dimensions == 3)) {
            throw robot.find("model")
                    .orElse(robot)
                    .bad("the world is " + dimensions + "-D, so the model must be "
                            + (dimensions == 3 ? "unicycle3d" : "unicycle"));
        }
        String id = robot.get("id").check(() -> Topics.checkName(robot.get("id").text()));
        Body body = body(YamlField.unquoted(robot.get("footprint")), dimensions);
        Limits limits = limits(robot.get("limits").allow("speed", "accel", "turn_rate", "reverse_speed", "turn_accel"));
        Tuning tuning = robot.find("controller")
                .map(field -> tuning(field, body, limits))
                .orElse(Tuning.derive(body, limits));
        Tolerance usual = Tolerance.derive(body);
        Tolerance tolerance = robot.find("tolerance")
                .map(field -> new Tolerance(
                        field.allow("position", "yaw")
                                .find("position")
                                .map(Field::positive)
                                .orElse(usual.position()),
                        field.find("yaw").map(Field::positive).orElse(usual.yaw())))
                .orElse(usual);
        return robot.get("limits").check(() -> new RobotSpec(id, body, limits, tuning, tolerance));
    }

    private static Body body(Field footprint, int dimensions) {
        List<Field> items = footprint.isMapping() ? List.of(footprint) : footprint.items(Shapes.MAX_OUTLINE_POINTS);
        boolean shapes = !items.isEmpty() && items.get(0).isMapping();
        if (!shapes && dimensions == 3) {
            throw footprint.bad("a 3-D footprint is a list of box or hull shapes");
        }
        Body body = footprint.check(() -> new Body(
                shapes
                        ? items.stream()
                                .flatMap(shape -> ShapeFormat.read(shape, dimensions).stream())
                                .toList()
                        : ShapeFormat.outline(footprint)));
        if (body.radius() > 20 || body.width() < 0.005) {
            throw footprint.bad(Text.format(
                    "is %.4g m wide and reaches %.4g m from the axle; give it in metres", body.width(), body.radius()));
        }
        return body;
    }

    private static Limits limits(Field limits) {
        double speed = rate(limits.get("speed"));
        return new Limits(
                speed,
                limits.find("reverse_speed")
                        .map(field -> field.between(0, 1000))
                        .orElse(speed),
                rate(limits.get("accel")),
                rate(limits.get("turn_rate")),
                limits.find("turn_accel").map(RobotReader::rate).orElse(Double.POSITIVE_INFINITY));
    }

    private static double rate(Field field) {
        field.positive();
        return field.between(1e-3, 1000);
    }

    private static Tuning tuning(Field field, Body body, Limits limits) {
        field.allow("dt", "horizon", "gamma", "cruise_speed", "margin");
        double cruise = field.find("cruise_speed").map(RobotReader::rate).orElse(limits.speed());
        Tuning usual = Tuning.derive(body, limits.cappedAt(cruise));
        double dt = field.find("dt")
                .map(value -> value.between(Tuning.MIN_DT, Tuning.MAX_DT))
                .orElse(usual.dt());
        int horizon = field.find("horizon")
                .map(value -> (int) value.whole(2, Tuning.MAX_HORIZON))
                .orElse(usual.horizon());
        List<Double> gamma = field.find("gamma")
                .map(value -> (value.isList() ? value.items(MAX_ORDERS) : List.of(value))
                        .stream().map(rate -> rate.between(1e-6, 1)).toList())
                .orElse(List.of(Math.min(1, usual.gamma().get(0) * dt / usual.dt())));
        double margin = field.find("margin")
                .map(value -> Math.max(value.between(0, 10), Tuning.LEAST_MARGIN))
                .orElse(usual.margin());
        return field.check(() -> new Tuning(dt, horizon, gamma, cruise, margin));
    }

    static double[] start(Field field, int dimensions) {
        if (dimensions == 2) {
            double[] pose = field.numbers(3, 3, "[x, y, yaw]");
            return State.atRest(pose[0], pose[1], pose[2]);
        }
        double[] pose = field.numbers(5, 5, "[x, y, z, yaw, pitch]");
        field.items().get(PITCH).between(-Math.PI / 2, Math.PI / 2);
        return Arrays.copyOf(pose, State.SIZE);
    }

    static Goal goal(Field field, int dimensions) {
        double[] values =
                dimensions == 2 ? field.numbers(2, 3, "[x, y] or [x, y, yaw]") : field.numbers(3, 3, "[x, y, z]");
        return new Goal(
                values[0],
                values[1],
                dimensions == 3 ? values[2] : 0,
                dimensions == 2 && values.length == 3 ? values[2] : Double.NaN);
    }
}
