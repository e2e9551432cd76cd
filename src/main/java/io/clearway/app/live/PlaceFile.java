package io.clearway.app.live;

import io.clearway.app.config.OutputFile;
import io.clearway.app.config.TextFile;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.model.State;
import io.clearway.navigate.locate.Odometry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where a robot stands, kept over a restart. It is written once for each stop, which spares an SD card. */
final class PlaceFile {
    private static final Logger LOG = LoggerFactory.getLogger(PlaceFile.class);
    private static final int FORMAT = 1;
    private static final int MAX_BYTES = 1 << 20;
    /** Metres plus radians from the kept place at which it is out of date. */
    private static final double MOVED = 0.1;

    private final Path file;
    private Optional<Pose> kept;
    private boolean complained;

    PlaceFile(Path folder) {
        file = folder.resolve("place.json");
        kept = Files.exists(file) ? read() : Optional.empty();
    }

    private Optional<Pose> read() {
        try {
            Field place = Json.parse(TextFile.bytes(file, MAX_BYTES));
            place.get("format").whole(FORMAT, FORMAT);
            return Optional.of(new Pose(
                    place.get("x").number(),
                    place.get("y").number(),
                    place.get("yaw").number()));
        } catch (BadInput e) {
            LOG.warn("{}: the remembered place is ignored: {}", file, e.getMessage());
            return Optional.empty();
        }
    }

    Optional<Pose> kept() {
        return kept;
    }

    /** A robot that has driven off forgets its place, so that a power cut on the way leaves none that is wrong. */
    void update(Pose pose, boolean resting) {
        boolean current = kept.filter(old -> Odometry.size(Odometry.step(old, pose)) < MOVED)
                .isPresent();
        if (current || (!resting && kept.isEmpty())) {
            return;
        }
        kept = resting ? Optional.of(pose) : Optional.empty();
        try {
            if (resting) {
                Files.createDirectories(file.getParent());
                byte[] json = Json.bytes(Json.object()
                        .put("format", FORMAT)
                        .put("x", Json.round(pose.x()))
                        .put("y", Json.round(pose.y()))
                        .put("yaw", Json.round(State.wrap(pose.yaw()))));
                OutputFile.write(file, out -> out.write(json));
            } else {
                Files.deleteIfExists(file);
            }
        } catch (IOException | BadInput e) {
            if (!complained) {
                LOG.warn("The place will not be remembered in {}: {}", file, e.getMessage());
            }
            complained = true;
        }
    }
}
