package io.clearway.app.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.input.Text;
import io.clearway.core.motion.Via;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.Topics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Turns a browser's request into one of the few messages that it may publish. */
final class Commands {
    private static final Set<String> FOR_ALL = Set.of("cancel", "estop", "reset");
    /** The numbers that an action needs, which are under its own name in the request. */
    private static final Map<String, List<String>> NUMBERS =
            Map.of("pose", List.of("x", "y", "yaw"), "drive", List.of("v", "omega"));

    @SuppressWarnings("ArrayRecordComponent")
    record Message(String topic, byte[] payload, Link.Delivery delivery) {}

    private Commands() {}

    /** @param onlySite the site that the dashboard is limited to, if any */
    static Message read(byte[] body, Optional<String> onlySite) {
        Field request =
                Json.parse(body).allow("site", "action", "robot", "goal", "mission", "pose", "drive", "name", "shape");
        String site =
                onlySite.isPresent() ? request.get("site").oneOf(List.of(onlySite.get())) : name(request.get("site"));
        Topics topics = new Topics(site);
        String action = request.get("action")
                .oneOf(List.of(
                        "goal",
                        "mission",
                        "append",
                        "pause",
                        "resume",
                        "cancel",
                        "estop",
                        "reset",
                        "zone",
                        "slow_zone",
                        "pose",
                        "drive",
                        "save_map"));
        if (action.equals("zone") || action.equals("slow_zone")) {
            boolean slow = action.equals("slow_zone");
            request.find("shape").ifPresent(slow ? ShapeFormat::readSlowZone : shape -> ShapeFormat.read(shape, 2));
            String name = level(request.get("name"));
            return new Message(
                    slow ? topics.of(Topics.ALL, Topics.SLOW_ZONES + name) : topics.of(Topics.OBSTACLES, name),
                    request.find("shape").isPresent()
                            ? Json.bytes(Json.tree(body).get("shape"))
                            : new byte[0],
                    Link.Delivery.KEPT);
        }
        ObjectNode payload = Json.object();
        if (action.equals("goal") && request.get("goal").find("place").isPresent()) {
            payload.put("place", request.get("goal").allow("place").get("place").text());
        } else if (action.equals("goal")) {
            Field goal = request.get("goal").allow("x", "y", "yaw");
            goal.get("x");
            goal.get("y");
            goal.keys().forEach(key -> payload.put(key, Json.round(goal.get(key).number())));
        }
        if (action.equals("mission") || action.equals("append")) {
            // The robot judges the steps, as only it knows its places.
            request.get("mission").allow("steps", "repeat").get("steps").items(Via.MAX_POINTS);
            Json.tree(body)
                    .path("mission")
                    .properties()
                    .forEach(entry -> payload.set(entry.getKey(), entry.getValue()));
        }
        for (String key : NUMBERS.getOrDefault(action, List.of())) {
            payload.put(key, Json.round(request.get(action).get(key).number()));
        }
        String robot = request.get("robot").text().equals(Topics.ALL) && FOR_ALL.contains(action)
                ? Topics.ALL
                : name(request.get("robot"));
        return new Message(
                topics.of(robot, "cmd/" + action),
                Json.bytes(payload),
                action.equals("drive") ? Link.Delivery.FLEETING : Link.Delivery.SURE);
    }

    private static String name(Field field) {
        return field.check(() -> Topics.checkName(field.text()));
    }

    /** An obstacle's name is given as its topic spells it, and others may have used several levels. */
    private static String level(Field field) {
        String name = field.text();
        if (name.isEmpty()
                || name.length() > 200
                || name.chars().anyMatch(c -> c == '+' || c == '#' || Text.isControl(c))) {
            throw field.bad("not a name that a topic can hold");
        }
        return name;
    }
}
