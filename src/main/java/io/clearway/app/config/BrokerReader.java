package io.clearway.app.config;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.mqtt.Certificates;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The {@code mqtt} section of a robot config. */
public final class BrokerReader {
    /** The file beside a config from which the systemd service takes its variables. */
    private static final String ENVIRONMENT = "environment";

    private static final Pattern PASSWORD_LINE =
            Pattern.compile("\\s*" + Broker.PASSWORD_VARIABLE + "\\s*=\\s*([\"']?)(.*?)\\1\\s*");

    private final Optional<Field> section;
    private final Path file;

    private BrokerReader(Optional<Field> section, Path file) {
        this.section = section;
        this.file = file;
    }

    public static Broker read(Optional<Field> section, Path file, Login given) {
        section.flatMap(mqtt -> mqtt.find("password")).ifPresent(password -> {
            throw password.bad("keep the password out of this file; use password_file, or the variable "
                    + Broker.PASSWORD_VARIABLE);
        });
        section.ifPresent(mqtt -> mqtt.allow("broker", "username", "password_file", "tls", "home_assistant"));
        return new BrokerReader(section, file).broker(given);
    }

    /** A broker that no config describes. */
    public static Broker of(Login given) {
        return read(Optional.empty(), Path.of(""), given);
    }

    public static Broker parse(String address) {
        try {
            return Broker.at(address);
        } catch (IllegalArgumentException e) {
            throw new BadInput("--broker: " + e.getMessage(), e);
        }
    }

    private Broker broker(Login given) {
        Broker broker = given.address()
                .map(BrokerReader::parse)
                .or(() -> value("broker").map(url -> url.check(() -> Broker.at(url.text()))))
                .orElse(Broker.at(Broker.LOCAL));
        Optional<Field> tls = value("tls").map(field -> field.allow("ca", "cert", "key"));
        Function<String, Optional<Path>> pem =
                key -> tls.flatMap(field -> field.find(key)).map(this::beside);
        boolean ownPair = given.certificate().isPresent() || given.key().isPresent();
        try {
            return broker.with(
                    Certificates.load(
                            given.ca().or(() -> pem.apply("ca")).orElse(null),
                            (ownPair ? given.certificate() : pem.apply("cert")).orElse(null),
                            (ownPair ? given.key() : pem.apply("key")).orElse(null)),
                    given.username()
                            .or(() -> value("username").map(Field::text))
                            .orElse(""),
                    password(given));
        } catch (IllegalArgumentException e) {
            String why = String.valueOf(e.getMessage());
            throw tls.map(field -> field.bad(why)).orElseGet(() -> new BadInput(why, e));
        }
    }

    /** The config's password belongs to the config's user, and is never sent for another. */
    private String password(Login given) {
        boolean configsUser = value("username")
                .map(Field::text)
                .filter(user -> user.equals(given.username().orElse(user)))
                .isPresent();
        return given.passwordFile()
                .or(() -> value("password_file").filter(name -> configsUser).map(this::beside))
                .map(path -> TextFile.read(path).lines().findFirst().orElse(""))
                .or(() -> Optional.ofNullable(System.getenv(Broker.PASSWORD_VARIABLE)))
                .or(() -> configsUser ? servicePassword() : Optional.empty())
                .orElse("");
    }

    private Optional<String> servicePassword() {
        return Stream.of(file.resolveSibling(ENVIRONMENT))
                .filter(path -> Files.isRegularFile(path) && Files.isReadable(path))
                .flatMap(path -> TextFile.read(path).lines())
                .map(PASSWORD_LINE::matcher)
                .filter(Matcher::matches)
                .map(line -> line.group(2))
                .reduce((earlier, last) -> last);
    }

    private Optional<Field> value(String key) {
        return section.flatMap(mqtt -> mqtt.find(key));
    }

    private Path beside(Field name) {
        return WorldReader.beside(file, name);
    }
}
