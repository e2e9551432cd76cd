package io.clearway.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Damages inputs, as bytes and as text. It works on Latin-1 strings, in which each character is one byte. */
final class Mutator {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
    private static final Pattern WORD = Pattern.compile("[\\w.-]+");
    private static final Pattern GROUP = Pattern.compile("\\[[^\\[\\]]*]|\\{[^{}]*}|\"[^\"]*\"");
    private static final List<String> NUMBERS = List.of(
            "0 -0.0 1 -1 2 0.5 1e-4 1e-9 1e-320 255 256 65536 999999 -999999 2147483647 2147483648 9223372036854775807 1e19 1e308 1e999 NaN .inf -.nan 0x10"
                    .split(" ", -1));
    private static final List<String> VALUES = List.of(
            "null true \"\" [] {} [[]] [0] [0,0] [0,0,0] [[0,0],[0,0],[0,0]] [[0,0],[1,1],[2,2]] {\"x\":1} ~ *a &a !!set \"\\u0000\" \"\\ud83d\" \"/\" ? %"
                    .split(" ", -1));
    private static final String EDGE_BYTES = "\0\1\177\200\377\n\r\t\"'[]{}:,#";
    private static final int LONGEST_RUN = 40;
    private static final int MOST_REPEATS = 300;
    private static final int MOST_CHANGES = 4;

    private final SplittableRandom random;

    Mutator(long seed) {
        random = new SplittableRandom(seed);
    }

    byte[] mutate(List<byte[]> seeds) {
        String text = new String(oneOf(seeds), ISO_8859_1);
        // One change gets furthest into a parser, so it is the most likely number.
        for (int left = random.nextBoolean() ? 1 : 1 + random.nextInt(MOST_CHANGES); left > 0; left--) {
            text = change(text, new String(oneOf(seeds), ISO_8859_1));
        }
        return text.getBytes(ISO_8859_1);
    }

    private String change(String text, String other) {
        int from = random.nextInt(text.length() + 1);
        String before = text.substring(0, from);
        String rest = text.substring(from);
        String run = rest.substring(0, Math.min(rest.length(), 1 + random.nextInt(LONGEST_RUN)));
        String afterOne = rest.substring(Math.min(1, rest.length()));
        return switch (random.nextInt(14)) {
            case 0 -> before;
            case 1 -> before + rest.substring(run.length());
            case 2 -> before + run.repeat(random.nextInt(MOST_REPEATS)) + rest;
            case 3 -> before + (char) random.nextInt(256) + afterOne;
            case 4 -> before + EDGE_BYTES.charAt(random.nextInt(EDGE_BYTES.length())) + afterOne;
            case 5 -> before + (char) random.nextInt(256) + rest;
            case 6 -> before + other.substring(random.nextInt(other.length() + 1));
            case 7 -> replace(text, WORD, oneOf(VALUES));
            case 8 -> replace(text, GROUP, oneOf(VALUES));
            case 9 -> replace(text, WORD, pick(other, WORD));
            case 10 -> replace(text, GROUP, pick(other, GROUP));
            default -> replace(text, NUMBER, oneOf(NUMBERS));
        };
    }

    private String pick(String text, Pattern pattern) {
        List<MatchResult> found = pattern.matcher(text).results().toList();
        return found.isEmpty() ? "" : oneOf(found).group();
    }

    private String replace(String text, Pattern pattern, String with) {
        List<MatchResult> found = pattern.matcher(text).results().toList();
        if (found.isEmpty()) {
            return text;
        }
        MatchResult match = oneOf(found);
        return text.substring(0, match.start()) + with + text.substring(match.end());
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
