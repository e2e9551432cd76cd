package io.clearway.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.pi.Driver;
import io.clearway.app.config.BrokerReader;
import io.clearway.app.config.OutputFile;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "init", description = "Write a starting config for a robot.")
final class InitCommand extends Subcommand {
    @Parameters(paramLabel = "CONFIG", arity = "0..1", description = "The file to write (default: robot.yaml).")
    Path file = Path.of("robot.yaml");

    @Option(names = "--driver", paramLabel = "NAME", description = "tb6612fng (default), l298n, drv8833 or pwm-dir.")
    String driver = Driver.TB6612FNG.word();

    @Option(names = "--id", paramLabel = "NAME", description = "The robot's name (default: rover).")
    String id = "rover";

    @Option(names = "--broker", paramLabel = "URL", description = "The MQTT broker (default: this machine's).")
    String broker = Broker.LOCAL;

    @Override
    public Integer call() throws IOException {
        if (!Driver.words().contains(driver)) {
            throw new BadInput(
                    "--driver: " + Text.quote(driver) + " is not one of " + String.join(", ", Driver.words()));
        }
        if (Files.exists(file)) {
            throw new BadInput(file + ": exists already; move it away, or name another file");
        }
        OutputFile.check(file);
        try (InputStream in = requireNonNull(InitCommand.class.getResourceAsStream("/profiles/" + driver + ".yaml"))) {
            String profile = new String(in.readAllBytes(), UTF_8);
            OutputFile.write(
                    file,
                    profile.replace(
                                    "broker: " + Broker.LOCAL,
                                    "broker: "
                                            + scalar(BrokerReader.parse(broker).toString()))
                            .replace("id: rover", "id: " + scalar(checkedName("--id", id))));
        }
        out().println("Wrote " + file
                + ". Put in your robot's footprint, track and ticks_per_metre, then run: clearway check " + file);
        return Main.DONE;
    }

    /** A JSON string is a YAML string too, whatever is in it. */
    private static String scalar(String text) {
        return text.matches("[a-z][a-z0-9:/._-]*[a-z0-9]") && !text.equals("null")
                ? text
                : Json.object().textNode(text).toString();
    }
}
