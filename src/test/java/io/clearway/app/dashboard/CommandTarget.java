package io.clearway.app.dashboard;

import io.clearway.fuzz.Target;
import io.clearway.fuzz.Targets;
import java.util.Optional;

/** A browser's requests, for the fuzzer. */
public final class CommandTarget {
    private CommandTarget() {}

    public static Target create() {
        return new Target(
                "browser-command",
                Targets.texts(
                        "{'site': 'home', 'action': 'goal', 'robot': 'a', 'goal': {'x': 1, 'y': 2, 'yaw': 0.5}}",
                        "{'site': 'home', 'action': 'estop', 'robot': 'all'}",
                        "{'site': 'home', 'action': 'zone', 'name': 'z', 'shape': {'polygon': [[0, 0], [1, 0], [0, 1]]}}"),
                input -> Commands.read(input, Optional.empty()));
    }
}
