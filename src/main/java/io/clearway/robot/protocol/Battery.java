package io.clearway.robot.protocol;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import java.util.Optional;

/** The last that a robot was told of its battery. Clearway measures none itself, and only passes it on. */
public final class Battery implements Inbox.Listener {
    static final String SUBJECT = "battery";
    private static final int MAX_PAYLOAD = 1024;
    private static final double MOST_VOLTS = 1000;

    public record Level(double percent, Optional<Double> volts, boolean charging) {}

    private volatile Optional<Level> level = Optional.empty();

    public Optional<Level> level() {
        return level;
    }

    /** Takes a bare percentage or an object. An empty payload makes the level unknown again. */
    @Override
    public void receive(byte[] payload, boolean retained) {
        if (payload.length > MAX_PAYLOAD) {
            throw new BadInput("larger than " + MAX_PAYLOAD + " bytes");
        }
        level = payload.length == 0 ? Optional.empty() : Optional.of(read(Json.parse(payload)));
    }

    private static Level read(Field message) {
        if (!message.isMapping()) {
            return new Level(message.between(0, 100), Optional.empty(), false);
        }
        message.allow("percent", "voltage", "charging");
        return new Level(
                message.get("percent").between(0, 100),
                message.find("voltage").map(volts -> volts.between(0, MOST_VOLTS)),
                message.find("charging").map(Field::flag).orElse(false));
    }
}
