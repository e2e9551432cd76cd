package io.clearway;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Files and messages as release 0.1.0 wrote or took them. They are never edited. */
public final class Released {
    public static final Path FOLDER = Path.of("src/test/resources/released");

    private Released() {}

    public static Path file(String name) {
        return FOLDER.resolve("files").resolve(name);
    }

    public static byte[] message(String subject) {
        return bytes(FOLDER.resolve("messages").resolve(subject + ".json"));
    }

    public static byte[] bytes(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
