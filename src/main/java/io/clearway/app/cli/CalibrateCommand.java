package io.clearway.app.cli;

import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.Wiring;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.app.bringup.PoseFeed;
import io.clearway.app.calibrate.BaseRig;
import io.clearway.app.calibrate.Calibration;
import io.clearway.app.calibrate.PoseSource;
import io.clearway.app.config.CalibrationFile;
import io.clearway.app.config.OutputFile;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Failure;
import io.clearway.core.model.Limits;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "calibrate",
        description =
                "Drive the robot for about a minute to measure its directions, deadband, top speed, lag, track and the poses' delay.")
final class CalibrateCommand extends ConfigCommand {
    /** Metres a second at which a straight run still lasts long enough to be measured. */
    private static final double FASTEST_STRAIGHT = 0.25;

    @Option(names = "--yes", description = "Start without asking.")
    boolean confirmed;

    @Option(names = "--broker", paramLabel = "URL", description = "Use this broker, not the config's.")
    @Nullable
    String broker;

    @Override
    public Integer call() {
        RobotConfig config = RobotConfig.read(file, Optional.ofNullable(broker));
        RobotConfig.Hardware hardware = config.requireHardware();
        if (hardware.base() instanceof Wiring && Board.current().model().isEmpty()) {
            throw new Failure("this is not a Raspberry Pi; calibrate on the robot");
        }
        boolean tracked = hardware.setup().pose().external();
        boolean byLidar = hardware.setup().locates();
        Path saved = CalibrationFile.beside(file);
        OutputFile.check(saved);
        err().println(
                        "The robot will drive 0.5 m and spin fast, blind to obstacles. Put it on the floor with 1 m free all round, "
                                + (byLidar
                                        ? "in a room."
                                        : tracked ? "in view of its tracker." : "and watch each wheel.")
                                + "\nStop the daemon first. Ctrl-C, the stop switch or 'clearway stop' ends the run.");
        Dialogue dialogue = new Dialogue(err());
        if (!confirmed && !dialogue.confirm("Start?")) {
            throw new Failure("not confirmed; nothing was moved or saved");
        }
        SystemClock clock = new SystemClock();
        try (Interruption interruption = new Interruption();
                PoseFeed feed = listen(config, clock, tracked && !byLidar);
                LidarReference lidar = byLidar ? new LidarReference(config, clock) : null;
                BaseRig rig = new BaseRig(
                        hardware.base(),
                        clock,
                        question -> askUnless(interruption, dialogue, question),
                        () -> interruption.requested().isDone() || (feed != null && feed.stopped()))) {
            Optional<PoseSource> poses = Optional.<PoseSource>ofNullable(lidar)
                    .or(() -> Optional.ofNullable(tracked ? feed : null)
                            .map(markers ->
                                    ofAxle(markers, hardware.setup().pose().tag())));
            Map<String, Object> values = new Calibration(rig, poses, known(config), err()::println).run();
            CalibrationFile.write(file, values);
            out().print(CalibrationFile.text(values));
            out().println("Saved to " + saved + "."
                    + (tracked ? "" : " Without poses, track and ticks_per_metre stay as the config has them."));
            return interruption.exitWith(Main.DONE);
        }
    }

    private static Calibration.Known known(RobotConfig config) {
        RobotConfig.Hardware hardware = config.requireHardware();
        DriveSettings drive = hardware.setup().drive();
        Limits limits = hardware.setup().spec().limits();
        // A base with its own loop may clip what is asked of it, so it is kept within the robot's limits.
        Calibration.Reach reach = new Calibration.Reach(
                Math.min(limits.speed(), FASTEST_STRAIGHT) / drive.topSpeed(),
                limits.turnRate() * drive.track() / 2 / drive.topSpeed());
        return new Calibration.Known(
                hardware.model().ticksPerMetre(),
                drive.track(),
                config.poseDelay(),
                Optional.of(reach).filter(any -> drive.ownLoop()));
    }

    private static PoseSource ofAxle(PoseSource markers, PoseSettings.Tag tag) {
        return () -> markers.take().stream()
                .map(fix -> {
                    Pose marker = fix.pose();
                    double yaw = marker.yaw() - tag.yaw();
                    return fix.at(new Pose(tag.axleX(marker.x(), yaw), tag.axleY(marker.y(), yaw), yaw));
                })
                .toList();
    }

    /** Without poses a broker is needed only to hear an emergency stop, so the calibration can do without it. */
    private @Nullable PoseFeed listen(RobotConfig config, SystemClock clock, boolean tracked) {
        try {
            return new PoseFeed(config, clock);
        } catch (Failure e) {
            if (tracked) {
                throw e;
            }
            err().println("'clearway stop' will not reach this run: " + e.getMessage());
            return null;
        }
    }

    private static boolean askUnless(Interruption interruption, Dialogue dialogue, String question) {
        try {
            return CompletableFuture.supplyAsync(() -> dialogue.confirm(question))
                    .applyToEither(interruption.requested().thenApply(signal -> false), answer -> answer)
                    .join();
        } catch (java.util.concurrent.CompletionException e) {
            throw e.getCause() instanceof Failure failure ? failure : e;
        }
    }
}
