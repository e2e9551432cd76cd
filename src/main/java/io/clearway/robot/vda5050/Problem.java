package io.clearway.robot.vda5050;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** An entry of the state's errors. */
record Problem(String type, boolean fatal, String description, Map<String, String> references) {
    static final String VALIDATION = "validationError";
    static final String ORDER = "orderError";
    static final String UPDATE = "orderUpdateError";
    static final String NO_ROUTE = "noRouteError";

    static Problem warning(String type, String description) {
        return new Problem(type, false, description, Map.of());
    }

    static Problem fatal(String type, String description) {
        return new Problem(type, true, description, Map.of());
    }

    Problem about(String key, String value) {
        Map<String, String> more = new LinkedHashMap<>(references);
        more.put(key, value);
        return new Problem(type, fatal, description, more);
    }

    void write(ObjectNode out) {
        out.put("errorType", type)
                .put("errorLevel", fatal ? "FATAL" : "WARNING")
                .put("errorDescription", description);
        ArrayNode list = out.putArray("errorReferences");
        references.forEach(
                (key, value) -> list.addObject().put("referenceKey", key).put("referenceValue", value));
    }
}
