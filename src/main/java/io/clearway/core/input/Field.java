package io.clearway.core.input;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A value in a document, which knows where it stands. Every getter throws {@link BadInput} if it cannot oblige. */
public abstract class Field {
    /** Beyond this a double no longer resolves a tenth of a micrometre. */
    private static final double LARGEST = 1e8;

    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
    private static final String COMMA_REMEDY = "this looks like a decimal comma; write 0.5, not 0,5";

    /** The place for an error message, such as "maze.yaml:12: robots[0].start". */
    protected abstract String place();

    /** The keys in order, or null if this is not a mapping. */
    protected abstract @Nullable List<String> keysOrNull();

    /** The value of a key of a mapping, which may be empty; null if the key is absent. */
    protected abstract @Nullable Field child(String key);

    protected abstract @Nullable List<Field> itemsOrNull();

    /** The text of a single value; null for a list, a mapping or an empty value. */
    protected abstract @Nullable String textOrNull();

    public final BadInput bad(String remedy) {
        return new BadInput(note(remedy));
    }

    /** A message about this value, with its place. */
    public final String note(String message) {
        return place().isEmpty() ? message : place() + ": " + message;
    }

    public boolean isMapping() {
        return keysOrNull() != null;
    }

    public boolean isList() {
        return itemsOrNull() != null;
    }

    public final List<String> keys() {
        List<String> keys = keysOrNull();
        if (keys == null) {
            throw bad("expected keys with values, as in {key: value}");
        }
        return keys;
    }

    /** Refuses any other key, suggesting the nearest. */
    public final Field allow(String... known) {
        List<String> allowed = List.of(known);
        for (String key : keys()) {
            if (!allowed.contains(key)) {
                throw unknown(key, allowed);
            }
        }
        return this;
    }

    /** Returns the values of other keys, and refuses only those that look like a slip. */
    public final List<Field> tolerate(List<String> known) {
        List<Field> others = new ArrayList<>();
        for (String key : keys()) {
            if (!known.contains(key)) {
                if (NUMBER.matcher(key).matches() || known.stream().anyMatch(word -> Text.isSlipFor(key, word))) {
                    throw unknown(key, known);
                }
                others.add(requireNonNull(child(key)));
            }
        }
        return others;
    }

    private BadInput unknown(String key, List<String> known) {
        return requireNonNull(child(key))
                .bad(
                        NUMBER.matcher(key).matches()
                                ? COMMA_REMEDY
                                : "unknown key; "
                                        + Text.nearest(key, known)
                                                .map(word -> "did you mean '" + word + "'?")
                                                .orElse("the keys here are " + String.join(", ", known)));
    }

    public final Optional<Field> find(String key) {
        if (!isMapping()) {
            keys();
        }
        return Optional.ofNullable(child(key))
                .filter(field -> field.isMapping() || field.isList() || field.textOrNull() != null);
    }

    public final Field get(String key) {
        return find(key).orElseThrow(() -> bad("'" + key + "' is missing; add it"));
    }

    public final List<Field> items() {
        List<Field> items = itemsOrNull();
        if (items == null) {
            throw bad("expected a list, as in [a, b]");
        }
        return items;
    }

    public final List<Field> items(int most) {
        List<Field> items = items();
        if (items.size() > most) {
            throw bad("has " + items.size() + " entries; the limit is " + most);
        }
        return items;
    }

    public final String text() {
        String text = textOrNull();
        if (text == null) {
            throw bad(
                    isMapping() && keys().isEmpty()
                            ? "has no value; give one, or remove the key"
                            : "expected a single value");
        }
        return text;
    }

    public final String oneOf(Collection<String> choices) {
        if (!choices.contains(text())) {
            throw bad(Text.quote(text()) + " is not one of " + String.join(", ", choices));
        }
        return text();
    }

    public final boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw bad(Text.quote(text()) + " is neither true nor false");
        };
    }

    /** Any finite number. */
    protected double finite() {
        String text = text().strip();
        if (!NUMBER.matcher(text).matches()) {
            throw bad(Text.quote(text) + " is not a finite number; "
                    + (NUMBER.matcher(text.replace(',', '.')).matches()
                            ? COMMA_REMEDY
                            : "write one such as 0.5, with no unit"));
        }
        return Double.parseDouble(text);
    }

    public final double between(double low, double high) {
        double value = finite();
        if (!(value >= low && value <= high)) {
            throw bad(Text.quote(text()) + " is out of range; give " + plain(low) + " to " + plain(high));
        }
        return value;
    }

    public final double number() {
        return between(-LARGEST, LARGEST);
    }

    public final double positive() {
        if (!(finite() > 0)) {
            throw bad(Text.quote(text()) + " must be above 0");
        }
        return between(1 / LARGEST, LARGEST);
    }

    public final double nonNegative() {
        return between(0, LARGEST);
    }

    public final long whole(long low, long high) {
        double value = between((double) low, (double) high);
        if (value != Math.rint(value)) {
            throw bad(Text.quote(text()) + " must be a whole number");
        }
        return (long) value;
    }

    /** A list of {@code least} to {@code most} numbers, which {@code form} shows, as in "[x, y]". */
    public final double[] numbers(int least, int most, String form) {
        List<Field> items = itemsOrNull();
        if (items == null || items.size() < least || items.size() > most) {
            throw bad("expected " + form
                    + (items != null && items.size() > most
                            ? " (a decimal comma splits a number in two; write 0.5)"
                            : ""));
        }
        return items.stream().mapToDouble(Field::number).toArray();
    }

    /** Runs a constructor that checks its arguments, and puts this place before its complaint. */
    public final <T> T check(Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (IllegalArgumentException e) {
            throw bad(String.valueOf(e.getMessage()));
        }
    }

    private static String plain(double value) {
        return java.math.BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
