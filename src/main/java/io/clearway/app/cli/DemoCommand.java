package io.clearway.app.cli;

import static java.util.Objects.requireNonNull;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.mqtt.EmbeddedBroker;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.WarmUp;
import io.clearway.app.config.BrokerReader;
import io.clearway.app.config.OutputFile;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.dashboard.Access;
import io.clearway.app.dashboard.Dashboard;
import io.clearway.app.live.DemoFleet;
import io.clearway.app.report.TraceCsv;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "demo",
        description = "Run a scenario in real time: real daemons, simulated hardware, MQTT and the dashboard.")
final class DemoCommand extends Subcommand {
    private static final int WARM_UP_STEPS = 2500;

    @Parameters(
            paramLabel = "SCENARIO",
            arity = "0..1",
            description = "A scenario file (default: the paper's three robots).")
    @Nullable
    Path file;

    @Option(names = "--broker", paramLabel = "URL", description = "Use this broker, not an embedded one.")
    @Nullable
    String broker;

    @Option(names = "--trace", paramLabel = "F.csv", description = "Write every robot's true pose.")
    @Nullable
    Path trace;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the noise (default: 1).")
    long seed = 1;

    @Option(names = "--keep-open", description = "Go on after the scenario, and take goals until Ctrl-C.")
    boolean keepOpen;

    @Option(names = "--port", paramLabel = "N", description = "The dashboard's port (default: 8080, or a free one).")
    @Nullable
    Integer port;

    @Override
    public Integer call() {
        Scenario scenario = file == null ? ScenarioFile.example("maze-fleet") : ScenarioFile.readFlat(file);
        checkOutputs(file, trace);
        Optional<Broker> given = Optional.ofNullable(broker).map(BrokerReader::parse);
        WarmUp.run(scenario.robots().get(0).spec(), scenario.setup(0).lidar(), WARM_UP_STEPS, 4, () -> false);
        try (Interruption interruption = new Interruption();
                EmbeddedBroker embedded = given.isPresent() ? null : new EmbeddedBroker()) {
            Broker address = given.orElseGet(() -> requireNonNull(embedded).address());
            try (Dashboard dashboard = new Dashboard(
                            address, Optional.of(DemoFleet.TOPICS.site()), Access.loopback(Optional.ofNullable(port)));
                    DemoFleet fleet = new DemoFleet(scenario, address, seed)) {
                err().println("Dashboard: " + dashboard.url());
                err().println("Broker:    " + address + ", topics " + DemoFleet.TOPICS.prefix() + "#");
                Progress progress = new Progress(err());
                Recording recording = fleet.run(progress::show, interruption.requested()::isDone);
                progress.clear();
                int code = conclude(recording);
                if (trace != null) {
                    OutputFile.write(trace, stream -> TraceCsv.write(recording, stream));
                }
                if (keepOpen && !interruption.requested().isDone()) {
                    err().println("Still running, for goals from the dashboard. Ctrl-C ends it.");
                    interruption.requested().join();
                }
                return interruption.exitWith(code);
            }
        }
    }
}
