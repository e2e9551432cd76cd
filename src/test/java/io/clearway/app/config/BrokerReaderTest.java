package io.clearway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.adapter.mqtt.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrokerReaderTest {
    @TempDir
    Path folder;

    private Broker read(String mqtt, Login login) {
        return BrokerReader.read(Optional.of(Yaml.parse(mqtt, "robot.yaml")), folder.resolve("robot.yaml"), login);
    }

    @Test
    void anotherUserNeverNeedsOrSendsTheConfigsPassword() throws IOException {
        Path mine = Files.writeString(folder.resolve("mine"), "secret \n");
        Broker broker = read(
                "{username: rover, password_file: missing}",
                new Login(
                        Optional.empty(),
                        Optional.of("operator"),
                        Optional.of(mine),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty()));
        assertThat(List.of(broker.username(), broker.password())).containsExactly("operator", "secret ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b#c", "\"a b#c\"", " 'a b#c' "})
    void theServicesPasswordIsFoundBesideTheConfig(String value) throws IOException {
        Files.writeString(
                folder.resolve("environment"),
                "# CLEARWAY_MQTT_PASSWORD=old\nA=1\nCLEARWAY_MQTT_PASSWORD=" + value + "\n");
        assertThat(read("{username: rover}", Login.at(Optional.empty())).password())
                .isEqualTo("a b#c");
    }
}
