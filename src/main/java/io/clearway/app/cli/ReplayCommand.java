package io.clearway.app.cli;

import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.app.config.OutputFile;
import io.clearway.app.config.RobotConfig;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.config.Yaml;
import io.clearway.app.report.ReplayAccount;
import io.clearway.app.report.ReplayedRun;
import io.clearway.app.report.RunPlot;
import io.clearway.app.report.TraceCsv;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import io.clearway.robot.record.Recordings;
import io.clearway.robot.record.Replayer;
import io.clearway.robot.setup.RobotSetup;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "replay",
        description = "Run a flight recording through the controller again, and tell what happened.")
final class ReplayCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", description = "A recording, from the daemon or from 'sim --record'.")
    Path file = Path.of("");

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Replay under this config or scenario, not the recorded settings.")
    @Nullable
    Path config;

    @Option(names = "--trace", paramLabel = "F.csv", description = "Write the pose that the robot believed it had.")
    @Nullable
    Path trace;

    @Option(names = "--plot", paramLabel = "F.png|F.svg", description = "Draw the run.")
    @Nullable
    Path plot;

    @Override
    public Integer call() {
        checkOutputs(file, trace, plot);
        checkOutputs(config, trace, plot);
        checkPlot(plot);
        ReplayedRun run = new ReplayedRun(trace != null || plot != null);
        try (Replayer replayer = new Replayer(config == null ? UnaryOperator.identity() : changeTo(config), run)) {
            if (!Recordings.read(file, replayer)) {
                err().println("clearway: warning: " + file
                        + " is cut off or still being written; replaying up to its last whole chunk");
            }
            if (!replayer.restoredWhole()) {
                err().println(
                                "clearway: warning: the recorded state does not all fit this config or release, so a part starts afresh");
            }
            ReplayAccount.lines(replayer, run).forEach(out()::println);
            if (trace != null || plot != null) {
                run.recording(String.valueOf(file.getFileName()), replayer.lastGoal())
                        .ifPresentOrElse(
                                this::show,
                                () -> err().println(
                                                "clearway: warning: the robot has no pose in this recording, so there is no trace or plot"));
            }
            return replayer.mismatches() == 0 ? Main.DONE : Main.FAILED;
        }
    }

    private void show(Recording recording) {
        if (trace != null) {
            OutputFile.write(trace, stream -> TraceCsv.write(recording, stream));
        }
        if (plot != null) {
            writePlot(plot, RunPlot.of(recording));
        }
    }

    private static UnaryOperator<RobotSetup> changeTo(Path file) {
        Field root = Yaml.read(file);
        List<RobotSetup> setups;
        if (CheckCommand.isScenario(root)) {
            Scenario scenario = ScenarioFile.read(root, file);
            setups = IntStream.range(0, scenario.robots().size())
                    .mapToObj(scenario::setup)
                    .toList();
        } else {
            RobotConfig robot = RobotConfig.read(file, Optional.empty());
            setups = List.of(robot.hardware().map(RobotConfig.Hardware::setup).orElseGet(robot.simulated()));
        }
        return recorded -> setups.stream()
                .filter(setup -> setup.id().equals(recorded.id()))
                .findFirst()
                .orElseThrow(() ->
                        new BadInput("it is of the robot " + Text.quote(recorded.id()) + ", which is not in " + file));
    }
}
