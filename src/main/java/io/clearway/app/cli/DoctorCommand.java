package io.clearway.app.cli;

import io.clearway.adapter.pi.Board;
import io.clearway.app.bringup.BaseChecks;
import io.clearway.app.bringup.FacingCheck;
import io.clearway.app.bringup.Finding;
import io.clearway.app.bringup.HostChecks;
import io.clearway.app.bringup.LidarChecks;
import io.clearway.app.bringup.ScanSource;
import io.clearway.app.bringup.SystemChecks;
import io.clearway.app.config.LidarConfig;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.input.BadInput;
import io.clearway.robot.setup.RobotSetup;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "doctor",
        description =
                "Check the base, the lidar, Wi-Fi, the clock, the broker, the poses and the solve time, and say how to fix what is wrong.")
final class DoctorCommand extends ConfigCommand {
    @Option(names = "--virtual", description = "Leave out what only real hardware needs.")
    boolean virtual;

    @Option(names = "--broker", paramLabel = "URL", description = "Use this broker, not the config's.")
    @Nullable
    String broker;

    @Option(names = "--facing", description = "Only check the lidar, and find which way it faces, with your help.")
    boolean facing;

    private boolean failed;

    @Override
    public Integer call() {
        RobotConfig config = RobotConfig.read(file, Optional.ofNullable(broker));
        if (facing) {
            checkLidar(config, config.lidar().orElseThrow(() -> new BadInput(file + ":1: 'lidar' is missing; add it")));
            return failed ? Main.FAILED : Main.DONE;
        }
        RobotSetup setup =
                virtual ? config.simulated().get() : config.requireHardware().setup();
        if (!virtual) {
            BaseChecks.run(Board.current(), config.requireHardware()).forEach(this::show);
            config.lidar().ifPresent(lidar -> checkLidar(config, lidar));
            HostChecks host = new HostChecks(Board.current());
            host.wifi().forEach(this::show);
            show(host.clock(Instant.now(), config.broker().secure()));
        }
        SystemChecks.network(config, setup, !virtual && setup.pose().external() && !setup.locates())
                .forEach(this::show);
        show(SystemChecks.solveTime(setup));
        return failed ? Main.FAILED : Main.DONE;
    }

    private void checkLidar(RobotConfig config, LidarConfig lidar) {
        Optional<Finding> port = lidar.port().map(LidarChecks::port);
        port.ifPresent(this::show);
        if (port.filter(finding -> finding.level() != Finding.Level.OK).isPresent()) {
            failed |= facing;
            return;
        }
        try (ScanSource source = new ScanSource(config, lidar)) {
            LidarChecks.run(source, lidar.settings(), config.spec().body()).forEach(this::show);
            if (facing && !failed) {
                show(new FacingCheck(source::next, lidar.settings()).run(request -> {
                    out().flush();
                    err().println(request);
                }));
            }
        }
    }

    private void show(Finding finding) {
        failed |= finding.level() == Finding.Level.FAIL;
        out().println(finding.text());
    }
}
