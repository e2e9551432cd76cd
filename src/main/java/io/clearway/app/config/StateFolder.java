package io.clearway.app.config;

import java.nio.file.Path;
import java.util.Optional;

/** Where a daemon keeps what must outlast it: the folder that systemd gives the service, or else the user's own. */
public final class StateFolder {
    private StateFolder() {}

    /** One robot's folder. It may not exist yet. */
    public static Path of(String site, String robot) {
        return variable("STATE_DIRECTORY")
                .or(() -> variable("XDG_STATE_HOME").map(home -> home.resolve("clearway")))
                .orElseGet(() -> variable("HOME")
                        .orElse(Path.of(System.getProperty("user.home")))
                        .resolve(".local/state/clearway"))
                .resolve(fileName(site))
                .resolve(fileName(robot));
    }

    private static Optional<Path> variable(String name) {
        return Optional.ofNullable(System.getenv(name))
                .filter(value -> value.startsWith("/"))
                .map(Path::of);
    }

    /** Any name becomes one harmless level of a path. */
    private static String fileName(String name) {
        return name.replace("%", "%25").replace("/", "%2F").replace("\\", "%5C").replaceFirst("^\\.", "%2E");
    }
}
