package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a robot sends itself on its {@code sync} topic. Only a running robot sends a number above zero.
 *
 * @param nonce tells one sender's markers from another's, and from those of an earlier run
 */
record Marker(String nonce, long number) {
    private static final Pattern FORM = Pattern.compile("([0-9a-f]{8}) ([0-9]{1,18})");

    static String newNonce() {
        return UUID.randomUUID().toString().substring(0, 8);
    }

    static Optional<Marker> read(byte[] payload) {
        Matcher match = FORM.matcher(new String(payload, UTF_8));
        return match.matches()
                ? Optional.of(new Marker(match.group(1), Long.parseLong(match.group(2))))
                : Optional.empty();
    }

    /** A marker that means nothing, drawn out with zeros to this many bytes. */
    static byte[] padding(int length) {
        byte[] shortest = new Marker("00000000", 0).bytes();
        byte[] padded = Arrays.copyOf(shortest, Math.max(length, shortest.length));
        Arrays.fill(padded, shortest.length, padded.length, (byte) '0');
        return padded;
    }

    byte[] bytes() {
        return (nonce + " " + number).getBytes(UTF_8);
    }
}
