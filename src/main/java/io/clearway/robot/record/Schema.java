package io.clearway.robot.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.core.input.Json;
import io.clearway.core.mcap.Topic;
import java.util.stream.Stream;

/** JSON schemas of the plain kind that viewers understand: one type for each value, and no references. */
final class Schema {
    static final JsonNode NUMBER = type("number");
    static final JsonNode INTEGER = type("integer");
    static final JsonNode TEXT = type("string");
    static final JsonNode FLAG = type("boolean");
    static final JsonNode BYTES = type("string").put("contentEncoding", "base64");

    private final ObjectNode node = type("object");

    Schema() {
        node.putObject("properties");
    }

    static JsonNode listOf(JsonNode item) {
        return type("array").set("items", item);
    }

    /** Adds properties that every message has. */
    Schema with(JsonNode type, String... names) {
        Stream.of(names).forEach(node.withArrayProperty("required")::add);
        return maybe(type, names);
    }

    Schema maybe(JsonNode type, String... names) {
        Stream.of(names).forEach(name -> node.withObjectProperty("properties").set(name, type));
        return this;
    }

    JsonNode node() {
        return node;
    }

    Topic topic(String name, String schemaName) {
        return new Topic(
                name, schemaName, node.deepCopy().put("title", schemaName).toString());
    }

    private static ObjectNode type(String name) {
        return Json.object().put("type", name);
    }
}
