package io.clearway.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text in the encodings that editors mark or that can be told apart: UTF-8, UTF-16 and UTF-32. */
public final class TextFile {
    public static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    public static String read(Path file) {
        return decode(bytes(file, MAX_BYTES));
    }

    /** Reads no more than the limit, also from a pipe or a device. */
    public static byte[] bytes(Path file, int limit) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = Files.isRegularFile(file) && Files.size(file) > limit ? null : in.readNBytes(limit + 1);
            if (bytes == null || bytes.length > limit) {
                throw new BadInput(file + ": larger than the limit of " + (limit >> 20) + " MB");
            }
            return bytes;
        } catch (IOException e) {
            throw new BadInput(file + ": cannot read it: " + why(e), e);
        }
    }

    /** An I/O error in words that do not repeat the path. */
    public static String why(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return String.valueOf(
                e instanceof java.nio.file.FileSystemException system && system.getReason() != null
                        ? system.getReason()
                        : e.getMessage());
    }

    /** Bytes that do not decode become U+FFFD, which is harmless in a comment and is refused in a value. */
    static String decode(byte[] bytes) {
        String text = new String(bytes, encoding(bytes));
        int start = 0;
        while (text.startsWith("\uFEFF", start)) {
            start++;
        }
        // Some DOS tools end a file with Ctrl-Z, and a power cut can leave zeros there.
        int beforeSpace = text.stripTrailing().length();
        int end = beforeSpace;
        while (end > start && (text.charAt(end - 1) == 0x1A || text.charAt(end - 1) == 0)) {
            end--;
        }
        return text.substring(start, end < beforeSpace ? end : text.length())
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** YAML's own rule: a byte-order mark, or else the zero bytes around a first character in ASCII. */
    public static Charset encoding(byte[] bytes) {
        int head = bytes.length >= 4 ? ByteBuffer.wrap(bytes).getInt() : -1;
        if (head == 0xFFFE0000 || (head & 0x00FFFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (head >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (head >>> 16 == 0xFFFE || (head & 0x00FF0000) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return head >>> 16 == 0xFEFF || head >>> 24 == 0 ? StandardCharsets.UTF_16BE : UTF_8;
    }
}
