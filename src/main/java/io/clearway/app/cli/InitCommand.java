package io.clearway.app.cli;

import static java.util.Objects.requireNonNull;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.pi.Driver;
import io.clearway.app.config.BrokerReader;
import io.clearway.app.config.LidarConfig;
import io.clearway.app.config.OutputFile;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.robot.protocol.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "init",
        description = "Write a starting config for a robot. On a terminal, with no arguments, it asks what you have.")
final class InitCommand extends Subcommand {
    private static final String NO_LIDAR = "none";

    @Parameters(paramLabel = "CONFIG", arity = "0..1", description = "The file to write (default: robot.yaml).")
    Path file = Path.of("robot.yaml");

    @Option(
            names = "--driver",
            paramLabel = "NAME",
            description =
                    "tb6612fng (default), l298n, drv8833, pwm-dir, camjam, ryanteck, two-pin, adafruit-hat, waveshare-hat, pca9685, arduino-bridge or twist.")
    String driver = Driver.TB6612FNG.word();

    @Option(
            names = "--lidar",
            paramLabel = "NAME",
            description =
                    "none (default), ld06, ld19, rplidar-a1, rplidar-a2, rplidar-a2m7, rplidar-a2m12, rplidar-c1, ydlidar-x2, ydlidar-x4 or mqtt.")
    String lidar = NO_LIDAR;

    @Option(names = "--id", paramLabel = "NAME", description = "The robot's name (default: rover).")
    String id = "rover";

    @Option(names = "--broker", paramLabel = "URL", description = "The MQTT broker (default: this machine's).")
    String broker = Broker.LOCAL;

    @Override
    public Integer call() throws IOException {
        Kit kit = Kit.named(driver)
                .orElseThrow(() -> new BadInput("--driver: " + Text.quote(driver) + " is not one of "
                        + Kit.ALL.stream().map(Kit::name).collect(Collectors.joining(", "))));
        if (knownLidar(lidar).isEmpty()) {
            throw new BadInput(
                    "--lidar: " + Text.quote(lidar) + " is not one of " + String.join(", ", LidarConfig.DRIVERS));
        }
        if (Files.exists(file)) {
            throw new BadInput(file + ": exists already; move it away, or name another file");
        }
        OutputFile.check(file);
        boolean encoders = true;
        CommandLine.ParseResult given = requireNonNull(spec).commandLine().getParseResult();
        if (given.matchedArgs().isEmpty() && Dialogue.atTerminal()) {
            Dialogue dialogue = new Dialogue(err());
            kit = chooseKit(dialogue);
            encoders = !kit.encodersAreOptional() || dialogue.confirm("Do the wheels have encoders?");
            err().println("Lidars: " + String.join(", ", LidarConfig.DRIVERS));
            lidar = dialogue.ask("Which lidar does it have? [" + NO_LIDAR + "]", InitCommand::knownLidar);
            id = dialogue.ask("What is the robot called? [" + id + "]", this::name);
        }
        OutputFile.write(
                file,
                kit.config(encoders)
                                .replace(
                                        "broker: " + Broker.LOCAL,
                                        "broker: "
                                                + scalar(BrokerReader.parse(broker)
                                                        .toString()))
                                .replace("id: rover", "id: " + scalar(checkedName("--id", id)))
                        + (lidar.equals(NO_LIDAR) ? "" : LidarConfig.example(lidar)));
        out().println("Wrote " + file + ". Put in your robot's "
                + (encoders && !kit.name().equals("twist")
                        ? "footprint, track and ticks_per_metre"
                        : "footprint and track")
                + ", then run: clearway check " + file);
        kit.bootFile()
                .ifPresent(name -> err().println("The Pi's boot settings for it are in firmware-config/" + name + "."));
        return Main.DONE;
    }

    private Kit chooseKit(Dialogue dialogue) {
        for (int i = 0; i < Kit.ALL.size(); i++) {
            err().println(Text.format("%2d  %s", i + 1, Kit.ALL.get(i).description()));
        }
        return dialogue.ask(
                "What drives the motors? [1-" + Kit.ALL.size() + "]",
                answer -> Kit.ALL.stream()
                        .filter(kit ->
                                answer.equals(kit.name()) || answer.equals(String.valueOf(Kit.ALL.indexOf(kit) + 1)))
                        .findFirst());
    }

    private static Optional<String> knownLidar(String answer) {
        return answer.isEmpty() || answer.equals(NO_LIDAR)
                ? Optional.of(NO_LIDAR)
                : Optional.of(answer).filter(LidarConfig.DRIVERS::contains);
    }

    private Optional<String> name(String answer) {
        try {
            return Optional.of(answer.isEmpty() ? id : Topics.checkName(answer));
        } catch (IllegalArgumentException e) {
            err().println(e.getMessage());
            return Optional.empty();
        }
    }

    /** A JSON string is a YAML string too, whatever is in it. */
    private static String scalar(String text) {
        return text.matches("[a-z][a-z0-9:/._-]*[a-z0-9]") && !text.equals("null")
                ? text
                : Json.object().textNode(text).toString();
    }
}
