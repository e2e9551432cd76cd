package io.clearway.app.config;

import io.clearway.core.input.Field;
import java.nio.file.Path;
import java.util.Optional;

/** The {@code recorder} section of a robot config. A limit of 0 turns the recorder off. */
public record RecorderSettings(Path folder, long limitBytes) {
    /** Half a day at rest, or some hours of driving. */
    private static final long USUAL_MEGABYTES = 256;

    private static final long MOST_MEGABYTES = 1_000_000;
    private static final long BYTES_PER_MEGABYTE = 1_000_000;

    static RecorderSettings read(Field root, Path file, String robot) {
        Optional<Field> section = root.find("recorder").map(field -> field.allow("folder", "limit_mb"));
        return new RecorderSettings(
                section.flatMap(field -> field.find("folder"))
                        .map(folder -> folder.check(() -> file.resolveSibling(folder.text())))
                        .orElseGet(() ->
                                StateFolder.of(RobotConfig.siteOf(root), robot).resolve("recordings")),
                BYTES_PER_MEGABYTE
                        * section.flatMap(field -> field.find("limit_mb"))
                                .map(limit -> limit.whole(0, MOST_MEGABYTES))
                                .orElse(USUAL_MEGABYTES));
    }
}
