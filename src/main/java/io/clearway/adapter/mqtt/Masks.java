package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.UUID;

/**
 * Hides odd characters from Paho, whose threads die of any string with a control character, a character from U+FDD0 up
 * (every emoji is one), or bytes that are not UTF-8. Paho is shown one harmless letter for each byte that is not plain
 * ASCII, and the transport puts the true bytes on the wire.
 */
final class Masks {
    /** MQTT gives a string's length in two bytes. */
    static final int LONGEST_STRING = 65_535;

    /** Latin letters run from here for more than 256 places, and take two bytes each. */
    private static final int FIRST_MASK = 0x100;
    /** A byte that is not UTF-8 is read as this lone surrogate plus its value, so two topics never read alike. */
    private static final int FIRST_STRAY = 0xDC00;
    /** Masks that always fit in a string, with room left for a digest. */
    private static final int LONGEST_HEAD = 32_000;

    private Masks() {}

    /** What Paho is given in place of this text. */
    static String hide(String text) {
        if (isPlain(text)) {
            return text;
        }
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        text.codePoints().forEach(c -> {
            if (c >= FIRST_STRAY + 0x80 && c <= FIRST_STRAY + 0xFF) {
                wire.write(c - FIRST_STRAY);
            } else {
                wire.writeBytes(Character.toString(c).getBytes(UTF_8));
            }
        });
        return ofWire(wire.toByteArray());
    }

    /** The text that Paho's string stands for. */
    static String reveal(String masked) {
        if (isPlain(masked)) {
            return masked;
        }
        ByteBuffer wire = ByteBuffer.wrap(toWire(masked));
        CharBuffer text = CharBuffer.allocate(wire.remaining());
        CharsetDecoder decoder = UTF_8.newDecoder();
        while (decoder.decode(wire, text, true).isError()) {
            text.put((char) (FIRST_STRAY + (wire.get() & 0xFF)));
        }
        return text.flip().toString();
    }

    /** Masks a string from the wire. One that would outgrow MQTT's limit ends in a digest, and so stays distinct. */
    static String ofWire(byte[] wire) {
        StringBuilder masked = new StringBuilder(wire.length);
        int size = 0;
        for (byte each : wire) {
            masked.append((char) (isPlain(each) ? each : FIRST_MASK + (each & 0xFF)));
            size += isPlain(each) ? 1 : 2;
        }
        return size <= LONGEST_STRING
                ? masked.toString()
                : masked.substring(0, LONGEST_HEAD) + UUID.nameUUIDFromBytes(wire);
    }

    static byte[] toWire(String masked) {
        byte[] wire = new byte[masked.length()];
        for (int i = 0; i < wire.length; i++) {
            wire[i] = (byte) masked.charAt(i);
        }
        return wire;
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isPlain(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isPlain(int c) {
        return c >= ' ' && c <= '~';
    }
}
