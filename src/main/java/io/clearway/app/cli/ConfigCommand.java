package io.clearway.app.cli;

import io.clearway.app.config.RobotConfig;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A command about one robot's config file. */
abstract class ConfigCommand extends Subcommand {
    @Parameters(
            paramLabel = "CONFIG",
            arity = "0..1",
            description = "The robot's config (default: /etc/clearway/robot.yaml).")
    Path file = RobotConfig.INSTALLED;
}
