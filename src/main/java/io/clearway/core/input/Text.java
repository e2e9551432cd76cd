package io.clearway.core.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes text from outside safe to put in a log line or a terminal. */
public final class Text {
    private Text() {}

    /** Shows control characters as escapes, so that text cannot forge a line or steer a terminal. */
    public static String oneLine(String text) {
        StringBuilder line = new StringBuilder();
        text.codePoints()
                .forEach(c ->
                        line.append(isControl(c) ? String.format(Locale.ROOT, "\\u%04x", c) : Character.toString(c)));
        return line.toString();
    }

    /** A value for an error message: quoted, on one line, and cut short. */
    public static String quote(String text) {
        return "'" + oneLine(text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
    }

    public static boolean isControl(int c) {
        int type = Character.getType(c);
        return type == Character.CONTROL || type == Character.LINE_SEPARATOR || type == Character.PARAGRAPH_SEPARATOR;
    }

    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** The candidate that is the fewest edits from {@code typed}, if it is near enough to be a slip. */
    static Optional<String> nearest(String typed, Collection<String> candidates) {
        String lower = typed.toLowerCase(Locale.ROOT);
        return candidates.stream()
                .filter(word ->
                        isSlipFor(typed, word) || (typed.length() < 40 && word.length() > 2 && lower.contains(word)))
                .min(Comparator.comparingInt(word -> edits(lower, word)));
    }

    static boolean isSlipFor(String typed, String word) {
        return typed.length() < 40
                && edits(typed.toLowerCase(Locale.ROOT), word)
                        <= Math.min(typed.length() - 1, Math.max(2, word.length() / 3));
    }

    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int best = Math.min(
                        Math.min(row[j], row[j - 1]) + 1, diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
                diagonal = row[j];
                row[j] = best;
            }
        }
        return row[b.length()];
    }
}
