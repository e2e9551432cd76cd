package io.clearway.app.config;

import java.nio.file.Path;
import java.util.Optional;

/** Credentials from the command line. Each takes the place of the config's, whose file is then never opened. */
public record Login(
        Optional<String> address,
        Optional<String> username,
        Optional<Path> passwordFile,
        Optional<Path> ca,
        Optional<Path> certificate,
        Optional<Path> key) {
    /** Leaves all but the address to the config. */
    public static Login at(Optional<String> address) {
        return new Login(
                address, Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
    }
}
