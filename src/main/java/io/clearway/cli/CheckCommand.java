package io.clearway.cli;

import io.clearway.config.CalibrationFile;
import io.clearway.config.RobotConfig;
import io.clearway.config.ScenarioFile;
import io.clearway.config.Yaml;
import io.clearway.geometry.World;
import io.clearway.input.Field;
import io.clearway.input.Text;
import io.clearway.model.Limits;
import io.clearway.motion.RobotSpec;
import io.clearway.robot.RobotSetup;
import io.clearway.sim.Scenario;
import java.nio.file.Files;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;

@CommandLine.Command(name = "check", description = "Check a robot's config, or a scenario, without running it.")
final class CheckCommand extends ConfigCommand {
    @Override
    public Integer call() {
        Field root = Yaml.read(file);
        if (Stream.of("motors", "mqtt", "site", "pose", "loop")
                        .noneMatch(key -> root.find(key).isPresent())
                && root.find("robots")
                        .filter(Field::isList)
                        .filter(robots -> robots.items().stream()
                                .anyMatch(robot -> robot.find("goal").isPresent()))
                        .isPresent()) {
            Scenario scenario = ScenarioFile.read(root, file);
            out().println("A good scenario, with " + describe(scenario.world()));
            scenario.robots().forEach(robot -> out().println(describe(robot.spec())));
            return Main.DONE;
        }
        RobotConfig config = RobotConfig.read(file, Optional.empty());
        RobotSetup setup = config.hardware().map(RobotConfig.Hardware::setup).orElseGet(config.simulated());
        out().println("A good config for site " + config.topics().site() + " on " + config.broker() + ", with "
                + describe(setup.world()));
        out().println(describe(setup.spec()));
        out().println(config.hardware()
                .map(hardware -> Text.format(
                        "%s at %d Hz, %s encoders, track %.3f m, top speed %.2f m/s, %s",
                        hardware.wiring().driver().word(),
                        hardware.wiring().frequency(),
                        setup.drive().encoders() ? "with" : "without",
                        setup.drive().track(),
                        setup.drive().topSpeed(),
                        Files.exists(CalibrationFile.beside(file)) ? "calibrated" : "not calibrated yet"))
                .orElse("It has no motors, so it runs with --virtual only."));
        if (setup.spec().limits().speed() < config.spec().limits().speed()
                || setup.spec().limits().accel() < config.spec().limits().accel()) {
            out().println("The limits above are lower than the file's, to be within what the motors can do.");
        }
        return Main.DONE;
    }

    private static String describe(World world) {
        return world.obstacles().size() + " convex obstacles"
                + (world.bounds() == null ? " and no bounds." : " inside its bounds.");
    }

    private static String describe(RobotSpec spec) {
        Limits limits = spec.cruise();
        return Text.format(
                "%s: %.3f x %.3f m, margin %.1f mm, up to %.2f m/s, %.2f m/s2 and %.2f rad/s",
                spec.id(),
                spec.body().box().width(),
                spec.body().width(),
                1e3 * spec.tuning().margin(),
                limits.speed(),
                limits.accel(),
                limits.turnRate());
    }
}
