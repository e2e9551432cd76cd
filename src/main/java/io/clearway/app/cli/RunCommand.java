package io.clearway.app.cli;

import io.clearway.adapter.base.Base;
import io.clearway.adapter.base.ModelledDrive;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.realtime.SystemdNotifier;
import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.adapter.sim.WarmUp;
import io.clearway.app.config.LidarConfig;
import io.clearway.app.config.RobotConfig;
import io.clearway.app.config.StateFolder;
import io.clearway.app.live.LiveRobot;
import io.clearway.app.live.PlaceHost;
import io.clearway.app.live.VirtualHardware;
import io.clearway.app.live.VirtualLidar;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.Fault;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.setup.RobotSetup;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "run", description = "Run one robot's daemon.")
final class RunCommand extends Subcommand {
    private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);
    /** Enough steps to load and compile the code of a drive; a slow board gets as many as it manages. */
    private static final int WARM_UP_STEPS = 600;

    private static final double WARM_UP_SECONDS = 10;
    /** Well inside the unit's TimeoutStartSec, also after a slow board's warm-up. */
    private static final long BROKER_WAIT_SECONDS = 30;

    @Parameters(paramLabel = "CONFIG", description = "The robot's config file.")
    Path file = Path.of("");

    @Option(names = "--virtual", description = "Use simulated hardware in place of the robot's.")
    boolean virtual;

    @Option(names = "--broker", paramLabel = "URL", description = "Use this broker, not the config's.")
    @Nullable
    String broker;

    @Override
    public Integer call() {
        RobotConfig config = RobotConfig.read(file, Optional.ofNullable(broker));
        RobotSetup setup =
                virtual ? config.simulated().get() : config.requireHardware().setup();
        SystemClock clock = new SystemClock();
        LiveRobot.Host host = new LiveRobot.Host(
                clock,
                config.broker(),
                config.topics(),
                new Scheduling(config.priority(), config.cpu(), true, warning -> LOG.warn("{}", warning)),
                new SystemdNotifier(System.getenv("NOTIFY_SOCKET")),
                config.homeAssistant(),
                config.poseFrame(),
                config.places(),
                config.vda5050());
        try (Interruption interruption = new Interruption()) {
            if (virtual) {
                try (VirtualHardware wheels = new VirtualHardware(setup, config.disturbance(), clock, 1)) {
                    return serve(config, setup, wheels, new PoseTiming(clock, true, 0), host, interruption, robot -> {
                        if (setup.pose().external() && !setup.locates()) {
                            robot.robot()
                                    .supervisor()
                                    .addFeed(wheels.camera(
                                            robot.link(),
                                            config.topics().of(setup.id(), "pose"),
                                            robot.daemon()::drowsy));
                        }
                        config.virtualSight().ifPresent(sight -> {
                            SimulatedLidar lidar =
                                    new SimulatedLidar(sight.lidar(), setup.world(), List.of(), sight.hidden(), 1);
                            lidar.startScenarioAt(clock.now());
                            wheels.carry(new VirtualLidar(lidar, wheels, List::of, clock, robot.robot()::see));
                        });
                    });
                }
            }
            try (Base base = config.requireHardware().base().open()) {
                Optional<ServiceFolder> service = ServiceFolder.ofThisProcess();
                service.ifPresentOrElse(
                        folder -> folder.listMotors(base.stopSteps()),
                        () -> LOG.warn(
                                "Not running as the systemd service: if this process is killed, the motors may keep running"));
                boolean crashed = service.map(ServiceFolder::begin).orElse(false);
                int code = serve(
                        config,
                        setup,
                        new ModelledDrive(base, config.requireHardware().model()),
                        new PoseTiming(clock, config.usesStamps(), config.poseDelay()),
                        host,
                        interruption,
                        robot -> {
                            // The crash may have lost a latched stop, and the pose of a robot that has only its wheels.
                            if (crashed) {
                                robot.robot().interlock().trip(Fault.CRASHED);
                            }
                        });
                service.ifPresent(ServiceFolder::end);
                return code;
            }
        }
    }

    private int serve(
            RobotConfig config,
            RobotSetup setup,
            Drive wheels,
            PoseTiming timing,
            LiveRobot.Host host,
            Interruption interruption,
            Consumer<LiveRobot> started) {
        LOG.info("Warming up, with the motors off");
        WarmUp.run(setup.spec(), setup.lidar(), WARM_UP_STEPS, WARM_UP_SECONDS, interruption.requested()::isDone);
        if (interruption.requested().isDone()) {
            return interruption.exitWith(Main.DONE);
        }
        // What the warm-up left is collected now, and not during the first drive.
        System.gc();
        Optional<LidarConfig> lidar = virtual ? Optional.empty() : config.lidar();
        Path folder = StateFolder.of(config.topics().site(), setup.id());
        PlaceHost place = virtual ? PlaceHost.simulated(folder) : PlaceHost.real(folder, config.surfaces());
        try (LiveRobot robot = new LiveRobot(setup, wheels, timing, host, LiveRobot.Interference.NONE, lidar, place)) {
            robot.record(config.recorder());
            started.accept(robot);
            // Whoever waits for the start may send a goal at once. A broker that is down does not fail the start.
            CompletableFuture.anyOf(robot.link().firstAttempt(), interruption.requested())
                    .completeOnTimeout("", BROKER_WAIT_SECONDS, TimeUnit.SECONDS)
                    .join();
            if (!robot.link().refusal().isDone()) {
                host.systemd().ready();
            }
            LOG.info(
                    "{}",
                    Text.format(
                            "%s runs at %.0f Hz, up to %.2f m/s. It takes goals on %s at %s",
                            setup.id(),
                            1 / setup.period(),
                            setup.spec().cruise().speed(),
                            host.topics().of(setup.id(), "cmd/goal"),
                            host.broker()));
            CompletableFuture.anyOf(interruption.requested(), robot.link().refusal(), robot.breakdown())
                    .join();
            host.systemd().stopping();
            if (robot.link().refusal().isDone()) {
                throw new BadInput(robot.link().refusal().join());
            }
            if (robot.breakdown().isDone()) {
                // Only a restart brings the thread back, and systemd sees to that.
                robot.daemon().halt(robot.breakdown().join());
                throw new Failure(robot.breakdown().join());
            }
            robot.daemon().halt("the daemon was told to stop (SIGTERM or Ctrl-C)");
            return interruption.exitWith(Main.DONE);
        }
    }
}
