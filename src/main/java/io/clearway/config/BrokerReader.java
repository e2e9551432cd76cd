package io.clearway.config;

import io.clearway.input.BadInput;
import io.clearway.input.Field;
import io.clearway.mqtt.Broker;
import io.clearway.mqtt.Certificates;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code mqtt} section of a robot config. */
public final class BrokerReader {
    private BrokerReader() {}

    /**
     * Reads the broker and its credentials.
     *
     * @param address takes the place of the section's
     */
    public static Broker read(Optional<Field> section, Path file, Optional<String> address) {
        Optional<Broker> given = address.map(BrokerReader::parse);
        if (section.isEmpty()) {
            return given.orElse(Broker.at(Broker.LOCAL));
        }
        Field mqtt = section.get();
        if (mqtt.find("password").isPresent()) {
            throw mqtt.get("password")
                    .bad("keep the password out of this file; use password_file, or the variable "
                            + Broker.PASSWORD_VARIABLE);
        }
        mqtt.allow("broker", "username", "password_file", "tls", "home_assistant");
        Broker broker = given.or(() -> mqtt.find("broker").map(url -> url.check(() -> Broker.at(url.text()))))
                .orElse(Broker.at(Broker.LOCAL));
        Optional<Field> tls = mqtt.find("tls").map(field -> field.allow("ca", "cert", "key"));
        Function<String, @Nullable Path> pem = key -> tls.flatMap(field -> field.find(key))
                .map(name -> WorldReader.beside(file, name))
                .orElse(null);
        String password = password(mqtt.find("password_file").map(name -> WorldReader.beside(file, name)));
        return tls.orElse(mqtt)
                .check(() -> broker.with(
                        Certificates.load(pem.apply("ca"), pem.apply("cert"), pem.apply("key")),
                        mqtt.find("username").map(Field::text).orElse(""),
                        password));
    }

    public static Broker parse(String address) {
        try {
            return Broker.at(address);
        } catch (IllegalArgumentException e) {
            throw new BadInput("--broker: " + e.getMessage(), e);
        }
    }

    /** The first line of a file, or else the environment's. */
    public static String password(Optional<Path> file) {
        return file.map(path -> TextFile.read(path).lines().findFirst().orElse(""))
                .orElseGet(() -> Objects.requireNonNullElse(System.getenv(Broker.PASSWORD_VARIABLE), ""));
    }
}
