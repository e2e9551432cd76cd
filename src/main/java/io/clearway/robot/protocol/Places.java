package io.clearway.robot.protocol;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Field;
import io.clearway.core.motion.Goal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The goals that a robot knows by name, in the order of its config. */
public record Places(Map<String, Goal> byName) {
    public static final Places NONE = new Places(Map.of());

    public Places {
        byName = Collections.unmodifiableMap(new LinkedHashMap<>(byName));
    }

    Goal find(Field name) {
        if (byName.isEmpty()) {
            throw name.bad("this robot knows no places; add 'places' to its config");
        }
        return Objects.requireNonNull(byName.get(name.oneOf(byName.keySet())));
    }

    void write(ArrayNode list) {
        byName.forEach((name, goal) -> {
            ObjectNode place =
                    list.addObject().put("name", name).put("x", goal.x()).put("y", goal.y());
            if (goal.hasYaw()) {
                place.put("yaw", goal.yaw());
            }
        });
    }
}
