package io.clearway.app.cli;

import io.clearway.adapter.sim.Scenario;
import io.clearway.app.config.CalibrationFile;
import io.clearway.app.config.RobotConfig;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.config.Yaml;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import io.clearway.core.model.Limits;
import io.clearway.core.motion.RobotSpec;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.Zones;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;

@CommandLine.Command(name = "check", description = "Check a robot's config, or a scenario, without running it.")
final class CheckCommand extends ConfigCommand {
    @Override
    public Integer call() {
        Field root = Yaml.read(file);
        if (isScenario(root)) {
            Scenario scenario = ScenarioFile.read(root, file);
            out().println("A good scenario, with " + describe(scenario.world()));
            describe(scenario.zones()).ifPresent(out()::println);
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
                        "%s, %s encoders, track %.3f m, top speed %.2f m/s, %s",
                        hardware.base().describe(),
                        setup.drive().encoders() ? "with" : "without",
                        setup.drive().track(),
                        setup.drive().topSpeed(),
                        Files.exists(CalibrationFile.beside(file)) ? "calibrated" : "not calibrated yet"))
                .orElse("It has no motors, so it runs with --virtual only. As a scenario it would need a goal."));
        config.lidar().ifPresent(lidar -> out().println(lidar.describe()));
        describe(setup.zones()).ifPresent(out()::println);
        if (setup.spec().limits().speed() < config.spec().limits().speed()
                || setup.spec().limits().accel() < config.spec().limits().accel()) {
            out().println("The limits above are lower than the file's, to be within what the motors can do.");
        }
        return Main.DONE;
    }

    /** A file that has no key of either kind is a robot's config, as a scenario would have a goal. */
    static boolean isScenario(Field root) {
        List<Field> robots =
                root.find("robots").filter(Field::isList).map(Field::items).orElse(List.of());
        return Stream.of(
                                "motors",
                                "encoders",
                                "estop_pin",
                                "lidar",
                                "mqtt",
                                "site",
                                "pose",
                                "loop",
                                "fleet",
                                "recorder")
                        .noneMatch(root.keys()::contains)
                && (Stream.of("time_limit", "network").anyMatch(root.keys()::contains)
                        || robots.size() > 1
                        || robots.stream().anyMatch(robot -> robot.keys().contains("goal")));
    }

    private static Optional<String> describe(Zones zones) {
        return Optional.of(zones)
                .filter(any -> !any.equals(Zones.NONE))
                .map(any -> Text.format(
                        "Convex pieces in keep-out zones: %d; in slow zones: %d.",
                        zones.keepOut().size(),
                        zones.slow().stream()
                                .mapToInt(zone -> zone.pieces().size())
                                .sum()));
    }

    private static String describe(World world) {
        return world.obstacles().size()
                + (world.obstacles().size() == 1 ? " convex obstacle" : " convex obstacles")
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
