package io.clearway.app.config;

import io.clearway.adapter.base.DriveModel;
import io.clearway.core.input.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A robot's measured values. They live beside its config, so that the user's own file is never rewritten. */
public final class CalibrationFile {
    private CalibrationFile() {}

    /** For robot.yaml, robot.calibration.yaml. */
    public static Path beside(Path config) {
        return config.resolveSibling(
                String.valueOf(config.getFileName()).replaceFirst("\\.(ya?ml|json)$", "") + ".calibration.yaml");
    }

    static Optional<Field> read(Path config) {
        Path file = beside(config);
        return Files.exists(file)
                ? Optional.of(ScenarioFile.checkFormat(
                        Yaml.read(file),
                        "invert_left",
                        "invert_right",
                        "invert_left_encoder",
                        "invert_right_encoder",
                        "ticks_per_metre",
                        "deadband",
                        "top_speed",
                        "lag",
                        "track",
                        "left_forward",
                        "left_backward",
                        "right_forward",
                        "right_backward",
                        "turn_duty",
                        "pose_delay"))
                : Optional.empty();
    }

    /** Saves values by key, and keeps the calibration before this one with .old after its name. */
    public static void write(Path config, Map<String, Object> values) {
        Path file = beside(config);
        if (Files.exists(file)) {
            byte[] before = TextFile.bytes(file, TextFile.MAX_BYTES);
            OutputFile.write(file.resolveSibling(file.getFileName() + ".old"), out -> out.write(before));
        }
        OutputFile.write(
                file,
                "# Measured by 'clearway calibrate'. These take the place of the config's values; delete this file to undo that.\nformat: 1\n"
                        + text(values));
    }

    /** The values as lines of YAML. */
    public static String text(Map<String, Object> values) {
        return values.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + yaml(entry.getValue()) + "\n")
                .collect(Collectors.joining());
    }

    private static String yaml(Object value) {
        return value instanceof DriveModel.Response line
                ? "{deadband: " + line.deadband() + ", top_speed: " + line.topSpeed() + "}"
                : value.toString();
    }
}
