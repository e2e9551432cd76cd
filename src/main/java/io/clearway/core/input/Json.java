package io.clearway.core.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON payloads, in and out. */
public final class Json {
    private static final ObjectMapper MAPPER = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(32)
                            .maxNumberLength(64)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                    .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private static final ObjectReader STRICT = MAPPER.reader();
    private static final ObjectReader LENIENT = STRICT.with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);

    private Json() {}

    public static Field parse(byte[] payload) {
        return field(tree(payload));
    }

    public static Field field(JsonNode tree) {
        return new Value(tree, null, "");
    }

    public static JsonNode tree(byte[] payload) {
        return tree(STRICT, payload);
    }

    /** Also takes a bare Infinity or NaN, as Python writes them. */
    public static JsonNode treeWithInfinities(byte[] payload) {
        return tree(LENIENT, payload);
    }

    private static JsonNode tree(ObjectReader reader, byte[] payload) {
        try {
            return reader.readTree(payload);
        } catch (IOException e) {
            String why = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
            throw new BadInput("not valid JSON: " + Text.quote(String.valueOf(why)), e);
        }
    }

    /** A payload as one line of JSON: itself if it is JSON, and otherwise a string of its text. */
    public static byte[] oneLine(byte[] payload) {
        try {
            JsonNode tree = tree(payload);
            return bytes(tree.isMissingNode() ? MAPPER.nullNode() : tree);
        } catch (BadInput e) {
            return bytes(object().textNode(new String(payload, UTF_8)));
        }
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static byte[] bytes(JsonNode node) {
        try {
            return MAPPER.writeValueAsBytes(node);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Four decimals: a tenth of a millimetre. */
    public static double round(double value) {
        return Math.rint(value * 1e4) / 1e4 + 0.0;
    }

    public static void addRounded(ArrayNode list, double... values) {
        for (double value : values) {
            list.add(round(value));
        }
    }

    public static void addRows(ArrayNode list, List<double[]> rows) {
        rows.forEach(row -> addRounded(list.addArray(), row));
    }

    private static final class Value extends Field {
        private final JsonNode node;
        private final @Nullable Value parent;
        /** A key, or an index. The place is put together only for an error. */
        private final Object step;

        Value(JsonNode node, @Nullable Value parent, Object step) {
            this.node = node;
            this.parent = parent;
            this.step = step;
        }

        @Override
        protected String place() {
            String before = parent == null ? "" : parent.place();
            String key = Text.oneLine(step.toString());
            return step instanceof Integer
                    ? before + "[" + step + "]"
                    : (before.isEmpty() ? "" : before + ".") + key.substring(0, Math.min(key.length(), 60));
        }

        @Override
        protected @Nullable List<String> keysOrNull() {
            return node.isObject()
                    ? node.properties().stream().map(Map.Entry::getKey).toList()
                    : null;
        }

        @Override
        public boolean isMapping() {
            return node.isObject();
        }

        @Override
        public boolean isList() {
            return node.isArray();
        }

        @Override
        protected @Nullable Field child(String key) {
            return node.has(key) ? new Value(node.get(key), this, key) : null;
        }

        @Override
        protected @Nullable List<Field> itemsOrNull() {
            if (!node.isArray()) {
                return null;
            }
            Field[] items = new Field[node.size()];
            Arrays.setAll(items, i -> new Value(node.get(i), this, i));
            return Arrays.asList(items);
        }

        @Override
        protected @Nullable String textOrNull() {
            return node.isValueNode() && !node.isNull() ? node.asText() : null;
        }

        @Override
        protected double finite() {
            return node.isNumber() ? node.doubleValue() : super.finite();
        }
    }
}
