package io.clearway.robot.record;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.core.mcap.McapReader;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.loop.TickInputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.zip.DataFormatException;

/** Reads recordings. */
public final class Recordings {
    /** Raise it for a change that an earlier release could misread, and keep reading every earlier one. */
    static final int FORMAT = 1;

    /** Hears a recording in its order. Objects that are not immutable are reused for the next call. */
    public interface Listener {
        void opened(Opening opening);

        void tick(TickInputs inputs, DriveCommand recorded);

        /**
         * A message on any other topic.
         *
         * @param unixTime the robot's wall clock, in seconds
         */
        void message(String topic, double unixTime, byte[] json);
    }

    private Recordings() {}

    /** Returns whether the file was whole. One that is cut off is read up to its last whole chunk. */
    public static boolean read(Path file, Listener listener) {
        try (InputDecoder decoder = new InputDecoder(listener)) {
            if (!Files.isRegularFile(file)) {
                throw new BadInput(Files.exists(file) ? "it is not a file" : "there is no such file");
            }
            return McapReader.read(file, (topic, nanos, json) -> {
                try {
                    if (topic.name().equals(Channels.INPUTS.name())) {
                        decoder.take(block(Json.parse(json)));
                    } else {
                        listener.message(topic.name(), nanos / 1e9, json);
                    }
                } catch (BadInput e) {
                    throw e;
                } catch (IOException | DataFormatException | RuntimeException e) {
                    throw new BadInput("its contents make no sense: " + Text.quote(String.valueOf(e.getMessage())), e);
                }
            });
        } catch (BadInput e) {
            throw new BadInput(file + ": cannot use it as a recording: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new BadInput(file + ": cannot read it: " + Text.oneLine(e.toString()), e);
        }
    }

    private static byte[] block(Field message) {
        if (message.get("format").number() != FORMAT) {
            throw new BadInput(
                    "it has format " + Text.quote(message.get("format").text()) + ", and this release reads format "
                            + FORMAT + "; upgrade Clearway");
        }
        return Base64.getDecoder().decode(message.get("data").text());
    }
}
