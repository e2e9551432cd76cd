package io.clearway.app.cli;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.app.config.BrokerReader;
import io.clearway.app.config.Login;
import io.clearway.app.config.RobotConfig;
import io.clearway.app.config.Yaml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the commands that talk to a fleet find it: by flags, or else by a robot's config. */
final class BrokerOptions {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description =
                    "Take the broker and the site from a robot's config (default, without --broker: /etc/clearway/robot.yaml, if it can be read).")
    @Nullable
    Path config;

    @Option(names = "--broker", paramLabel = "URL", description = "The MQTT broker (default: tcp://127.0.0.1:1883).")
    @Nullable
    String broker;

    @Option(names = "--site", paramLabel = "NAME", description = "Look at this site only.")
    @Nullable
    String site;

    @Option(
            names = "--username",
            paramLabel = "NAME",
            description = "The broker's user; the password comes from --password-file or CLEARWAY_MQTT_PASSWORD.")
    @Nullable
    String username;

    @Option(names = "--password-file", paramLabel = "FILE", description = "A file whose first line is the password.")
    @Nullable
    Path passwordFile;

    @Option(names = "--ca", paramLabel = "FILE", description = "The broker's private CA, as PEM.")
    @Nullable
    Path ca;

    @Option(names = "--cert", paramLabel = "FILE", description = "A client certificate, as PEM.")
    @Nullable
    Path certificate;

    @Option(names = "--key", paramLabel = "FILE", description = "Its key, as PEM.")
    @Nullable
    Path key;

    Broker broker() {
        Login login = new Login(
                Optional.ofNullable(broker),
                Optional.ofNullable(username),
                Optional.ofNullable(passwordFile),
                Optional.ofNullable(ca),
                Optional.ofNullable(certificate),
                Optional.ofNullable(key));
        return configFile()
                .map(path -> BrokerReader.read(Yaml.read(path).find("mqtt"), path, login))
                .orElseGet(() -> BrokerReader.of(login));
    }

    Optional<String> site() {
        return Optional.ofNullable(site)
                .map(name -> Subcommand.checkedName("--site", name))
                .or(() -> configFile().map(path -> RobotConfig.siteOf(Yaml.read(path))));
    }

    private Optional<Path> configFile() {
        return Optional.ofNullable(config)
                .or(() -> Optional.of(RobotConfig.INSTALLED).filter(path -> broker == null && Files.isReadable(path)));
    }
}
