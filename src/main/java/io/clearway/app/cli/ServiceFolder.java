package io.clearway.app.cli;

import io.clearway.app.config.OutputFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The folder that systemd keeps for the service through its restarts, until it is stopped or the machine is. */
record ServiceFolder(Path folder) {
    static Optional<ServiceFolder> ofThisProcess() {
        return Optional.ofNullable(System.getenv("RUNTIME_DIRECTORY"))
                .map(Path::of)
                .map(ServiceFolder::new);
    }

    /** Tells the stop hook what to turn off. */
    void listMotors(List<String> lines) {
        OutputFile.write(folder.resolve("motors"), String.join("\n", lines) + "\n");
    }

    /** Marks a run as begun, and returns whether the one before it never ended in order. */
    boolean begin() {
        boolean crashed = Files.exists(mark());
        OutputFile.write(mark(), "");
        return crashed;
    }

    void end() {
        try {
            Files.deleteIfExists(mark());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path mark() {
        return folder.resolve("running");
    }
}
