package io.clearway.app.cli;

import io.clearway.adapter.disk.SingleFile;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.WarmUp;
import io.clearway.app.config.OutputFile;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.report.Replay;
import io.clearway.app.report.RunPlot;
import io.clearway.app.report.Summary;
import io.clearway.app.report.TraceCsv;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import io.clearway.robot.mission.Event;
import io.clearway.robot.record.Recorder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "sim", description = "Run a scenario on a virtual clock, as fast as possible.")
final class SimCommand extends Subcommand {
    /** A report is about compiled code, as the daemon runs it. Otherwise it is enough to have loaded the classes. */
    private static final int STEPS_BEFORE_A_REPORT = 8000;

    private static final int WARM_UP_STEPS = 200;
    /** Seconds. With longer searches a robot would give up after the first few. */
    private static final int LONGEST_SEARCH = 10;

    @Parameters(paramLabel = "SCENARIO", description = "A scenario file.")
    Path file = Path.of("");

    @Option(names = "--trace", paramLabel = "F.csv", description = "Write every robot's true pose.")
    @Nullable
    Path trace;

    @Option(names = "--report", paramLabel = "F.json", description = "Write outcomes and timings.")
    @Nullable
    Path report;

    @Option(names = "--plot", paramLabel = "F.png|F.svg", description = "Draw the run.")
    @Nullable
    Path plot;

    @Option(names = "--html", paramLabel = "F.html", description = "Write one page that replays the run.")
    @Nullable
    Path html;

    @Option(names = "--record", paramLabel = "F.mcap", description = "Write one robot's flight recording.")
    @Nullable
    Path recordingFile;

    @Option(names = "--robot", paramLabel = "ID", description = "The robot to record (default: the first).")
    @Nullable
    String robot;

    @Option(names = "--seed", paramLabel = "N", description = "One seed gives one run (default: 1).")
    long seed = 1;

    @Option(
            names = "--search-time",
            paramLabel = "SECONDS",
            description = "How long each route search takes, as on a slower board (default: ${DEFAULT-VALUE}).")
    double searchTime = Simulation.USUAL_SEARCH_TIME;

    @Override
    public Integer call() {
        if (!(searchTime >= 0 && searchTime <= LONGEST_SEARCH)) {
            throw new BadInput("--search-time takes 0 to " + LONGEST_SEARCH + " seconds");
        }
        Scenario scenario = ScenarioFile.read(file);
        checkOutputs(file, trace, report, plot, html, recordingFile);
        int recorded = recordedRobot(scenario);
        checkPlot(plot);
        WarmUp.run(scenario.robots().get(0).spec(), report == null ? WARM_UP_STEPS : STEPS_BEFORE_A_REPORT, 6);
        Progress progress = new Progress(err());
        try (Simulation simulation = new Simulation(scenario, seed, (time, event) -> {
            if (event.type() != Event.Type.ACCEPTED && event.type() != Event.Type.ARRIVED) {
                progress.note(Text.format("%6.1f s  %s", time, event.line()));
            }
        })) {
            simulation.setSearchTime(searchTime);
            Recording recording = recordingFile == null
                    ? simulation.run(progress::show)
                    : record(simulation, recorded, recordingFile, progress);
            progress.clear();
            int code = conclude(recording);
            out().println(Summary.timing(simulation));
            if (trace != null) {
                OutputFile.write(trace, stream -> TraceCsv.write(recording, stream));
            }
            if (report != null) {
                OutputFile.write(report, Summary.json(simulation));
            }
            if (html != null) {
                OutputFile.write(html, Replay.page(recording));
            }
            if (plot != null) {
                writePlot(plot, RunPlot.of(recording));
            }
            return code;
        }
    }

    private int recordedRobot(Scenario scenario) {
        List<String> ids =
                scenario.robots().stream().map(entry -> entry.spec().id()).toList();
        if (robot != null && (recordingFile == null || !ids.contains(robot))) {
            throw new BadInput("--robot goes with --record, and takes one of " + String.join(", ", ids));
        }
        return robot == null ? 0 : ids.indexOf(robot);
    }

    private static Recording record(Simulation simulation, int index, Path file, Progress progress) {
        OutputFile.write(file, stream -> {
            Recorder recorder = new Recorder(simulation.robot(index), simulation.clock(), new SingleFile(stream));
            try (recorder) {
                simulation.run(sofar -> {
                    recorder.step();
                    progress.show(sofar);
                });
            }
            if (recorder.failure().isPresent()) {
                throw new IOException(
                        recorder.failure().get().getMessage(),
                        recorder.failure().get());
            }
        });
        return simulation.recording();
    }
}
