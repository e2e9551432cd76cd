package io.clearway.adapter.mqtt;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Json;
import io.clearway.robot.protocol.Places;
import io.clearway.robot.protocol.Topics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The discovery messages that make a robot a device in Home Assistant. */
public final class HomeAssistant {
    private record Sensor(String field, String name, String unit, String deviceClass) {}

    private static final List<Sensor> SENSORS = List.of(
            new Sensor("mode", "Mode", "", ""),
            new Sensor("reason", "Reason", "", ""),
            new Sensor("x", "X", "m", "distance"),
            new Sensor("y", "Y", "m", "distance"),
            new Sensor("v", "Speed", "m/s", "speed"),
            new Sensor("clearance", "Clearance", "m", "distance"),
            new Sensor("missed_deadlines", "Missed deadlines", "", ""),
            new Sensor("battery", "Battery", "%", "battery"),
            new Sensor("distance_left", "Distance left", "m", "distance"),
            new Sensor("time_left", "Time left", "s", "duration"));

    private static final List<String> BUTTONS = List.of("Pause", "Resume", "Cancel");

    private HomeAssistant() {}

    /** Payloads by topic, to be retained. */
    public static Map<String, byte[]> discovery(Topics topics, String robot, Places places) {
        String node = "clearway_" + slug(topics.site()) + "-" + slug(robot);
        Map<String, byte[]> messages = new LinkedHashMap<>();
        for (Sensor sensor : SENSORS) {
            // A state may be 255 characters long at most.
            ObjectNode config = entity(topics, robot, node, sensor.field, sensor.name)
                    .put("state_topic", topics.of(robot, "state"))
                    .put(
                            "value_template",
                            "{{ value_json." + sensor.field + (sensor.field.equals("reason") ? "[:255]" : "")
                                    + " | default(None) }}");
            if (!sensor.unit.isEmpty()) {
                config.put("unit_of_measurement", sensor.unit)
                        .put("device_class", sensor.deviceClass)
                        .put("state_class", "measurement")
                        .put("suggested_display_precision", 2);
            }
            messages.put("homeassistant/sensor/" + node + "/" + sensor.field + "/config", Json.bytes(config));
        }
        ObjectNode stop = entity(topics, robot, node, "stop", "Emergency stop")
                .put("command_topic", topics.of(robot, "cmd/estop"))
                .put("qos", 1)
                .put("icon", "mdi:alert-octagon");
        messages.put("homeassistant/button/" + node + "/stop/config", Json.bytes(stop));
        BUTTONS.forEach(name -> {
            String command = name.toLowerCase(Locale.ROOT);
            messages.put(
                    "homeassistant/button/" + node + "/" + command + "/config",
                    Json.bytes(entity(topics, robot, node, command, name)
                            .put("command_topic", topics.of(robot, "cmd/" + command))
                            .put("qos", 1)));
        });
        // An empty payload removes the list of a robot whose config no longer has places.
        messages.put(
                "homeassistant/select/" + node + "/place/config",
                places.byName().isEmpty() ? new byte[0] : Json.bytes(chooser(topics, robot, node, places)));
        return messages;
    }

    /** It shows the place that the robot is heading for, and none otherwise, so that the same one can be chosen again. */
    private static ObjectNode chooser(Topics topics, String robot, String node, Places places) {
        ObjectNode config = entity(topics, robot, node, "place", "Go to")
                .put("command_topic", topics.of(robot, "cmd/goal"))
                .put("command_template", "{\"place\": {{ value | to_json }}}")
                .put("state_topic", topics.of(robot, "state"))
                .put(
                        "value_template",
                        "{{ value_json.place if value_json.place is defined and value_json.place in this.attributes.get('options', []) else None }}")
                .put("qos", 1)
                .put("icon", "mdi:map-marker");
        ArrayNode options = config.putArray("options");
        places.byName().keySet().forEach(options::add);
        return config;
    }

    private static ObjectNode entity(Topics topics, String robot, String node, String key, String name) {
        ObjectNode config = Json.object()
                .put("name", name)
                .put("unique_id", node + "-" + key)
                .put("availability_topic", topics.of(robot, "status"));
        config.putObject("device")
                .put("name", robot)
                .put("manufacturer", "Clearway")
                .putArray("identifiers")
                .add(node);
        return config;
    }

    /** Only letters and digits pass; any other character is spelt by its code, so that two names never meet. */
    private static String slug(String name) {
        return name.chars()
                .mapToObj(c -> c < 128 && Character.isLetterOrDigit(c)
                        ? Character.toString(c)
                        : "_" + Integer.toHexString(c) + "_")
                .collect(Collectors.joining());
    }
}
