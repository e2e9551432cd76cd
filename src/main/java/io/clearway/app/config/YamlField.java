package io.clearway.app.config;

import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A YAML node as a field. What YAML would let pass but a person may not have meant is refused here. */
final class YamlField extends Field {
    private static final int MAX_MERGES = 100;
    private static final Pattern WHOLE = Pattern.compile("[-+]?\\d+");

    private final Node node;
    private final String source;
    private final String path;
    private final int line;
    private @Nullable Map<String, Field> children;

    YamlField(Node node, String source, String path, int line) {
        this.node = node;
        this.source = source;
        this.path = path;
        this.line = line;
    }

    /** Nav2 writes a footprint as a string that holds a list; this gives the list. */
    static Field unquoted(Field field) {
        if (field instanceof YamlField yaml
                && yaml.node instanceof ScalarNode text
                && text.getValue().strip().startsWith("[")) {
            YamlField inner = (YamlField) Yaml.parse("\n".repeat(yaml.line - 1) + text.getValue(), yaml.source);
            return new YamlField(inner.node, yaml.source, yaml.path, yaml.line);
        }
        return field;
    }

    @Override
    protected String place() {
        return source + ":" + line + (path.isEmpty() ? "" : ": " + path);
    }

    @Override
    protected @Nullable List<String> keysOrNull() {
        return node instanceof MappingNode || isBlank() ? List.copyOf(children().keySet()) : null;
    }

    /** A key with nothing after it is an empty section or list. Where a value belongs, it was likely forgotten. */
    private boolean isBlank() {
        return node instanceof ScalarNode scalar
                && scalar.getTag().equals(Tag.NULL)
                && scalar.getValue().isEmpty();
    }

    @Override
    protected @Nullable Field child(String key) {
        return children().get(key);
    }

    private Map<String, Field> children() {
        if (children == null) {
            children = new LinkedHashMap<>();
            Deque<Node> mappings = new ArrayDeque<>(isBlank() ? List.of() : List.of(node));
            for (int merged = 0; !mappings.isEmpty(); merged++) {
                if (merged > MAX_MERGES || !(mappings.remove() instanceof MappingNode mapping)) {
                    throw bad("'<<' takes up to " + MAX_MERGES + " mappings, none of which may contain itself");
                }
                own(mapping, mappings).forEach(children::putIfAbsent);
            }
        }
        return children;
    }

    private Map<String, YamlField> own(MappingNode mapping, Deque<Node> merges) {
        Map<String, YamlField> own = new LinkedHashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw bad("a key must be a plain word");
            }
            if (key.getTag().equals(Tag.MERGE)) {
                merges.addAll(
                        entry.getValueNode() instanceof SequenceNode list
                                ? list.getValue()
                                : List.of(entry.getValueNode()));
                continue;
            }
            String shown = Text.oneLine(
                    key.getValue().substring(0, Math.min(60, key.getValue().length())));
            YamlField field = new YamlField(
                    entry.getValueNode(),
                    source,
                    path.isEmpty() ? shown : path + "." + shown,
                    key.getStartMark().getLine() + 1);
            YamlField earlier = own.put(key.getValue(), field);
            if (earlier != null) {
                throw field.bad("duplicate key, also on line " + earlier.line + "; keep one");
            }
        }
        return own;
    }

    @Override
    public boolean isList() {
        return node instanceof SequenceNode;
    }

    @Override
    protected @Nullable List<Field> itemsOrNull() {
        if (!(node instanceof SequenceNode list)) {
            return isBlank() ? List.of() : null;
        }
        List<Node> items = list.getValue();
        refuseDecimalCommas(items);
        return IntStream.range(0, items.size())
                .<Field>mapToObj(i -> new YamlField(
                        items.get(i),
                        source,
                        path + "[" + i + "]",
                        items.get(i).getStartMark().getLine() + 1))
                .toList();
    }

    /** In "[3,5, 2]" the comma without a space, among commas with one, is likely a decimal comma. */
    private void refuseDecimalCommas(List<Node> items) {
        String suspect = "";
        boolean spaced = false;
        for (int i = 1; i < items.size(); i++) {
            if (items.get(i - 1) instanceof ScalarNode before && items.get(i) instanceof ScalarNode after) {
                boolean tight =
                        after.getStartMark().getIndex() == before.getEndMark().getIndex() + 1;
                spaced |= !tight;
                if (tight
                        && WHOLE.matcher(before.getValue()).matches()
                        && after.getValue().chars().allMatch(Character::isDigit)) {
                    suspect = before.getValue() + "," + after.getValue();
                }
            }
        }
        if (spaced && !suspect.isEmpty()) {
            throw bad(
                    Text.quote(suspect) + " looks like a decimal comma; write " + Text.quote(suspect.replace(',', '.'))
                            + ", or put a space after the comma if these are two numbers");
        }
    }

    @Override
    protected @Nullable String textOrNull() {
        if (!(node instanceof ScalarNode scalar) || scalar.getTag().equals(Tag.NULL)) {
            return null;
        }
        if (scalar.getValue().indexOf('\uFFFD') >= 0) {
            throw bad("holds a character that is not UTF-8; save the file as UTF-8");
        }
        return scalar.getValue();
    }
}
