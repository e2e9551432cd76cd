package io.clearway.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.adapter.pi.Board;
import io.clearway.adapter.pi.Wiring;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.app.bringup.Calibration;
import io.clearway.app.bringup.PiRig;
import io.clearway.app.bringup.PoseFeed;
import io.clearway.app.config.CalibrationFile;
import io.clearway.app.config.OutputFile;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.input.Failure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "calibrate",
        description =
                "Drive the robot for about a minute to measure its directions, deadband, top speed, lag and track.")
final class CalibrateCommand extends ConfigCommand {
    @Option(names = "--yes", description = "Start without asking.")
    boolean confirmed;

    @Option(names = "--broker", paramLabel = "URL", description = "Use this broker, not the config's.")
    @Nullable
    String broker;

    private final BufferedReader keyboard = new BufferedReader(new InputStreamReader(System.in, UTF_8));

    @Override
    public Integer call() {
        RobotConfig config = RobotConfig.read(file, Optional.ofNullable(broker));
        RobotConfig.Hardware hardware = config.requireHardware();
        if (Board.current().model().isEmpty()) {
            throw new Failure("this is not a Raspberry Pi; calibrate on the robot");
        }
        boolean tracked = hardware.setup().pose().external();
        Path saved = CalibrationFile.beside(file);
        OutputFile.check(saved);
        err().println((tracked
                        ? "The robot will drive 0.5 m and spin fast, blind to obstacles. Put it on the floor, in view of its tracker, with 1 m free all round."
                        : "The wheels will turn, and the robot will spin fast, blind to obstacles. Put it on the floor with room to spin, and watch each wheel.")
                + "\nStop the daemon first. Ctrl-C, the stop switch or 'clearway stop' ends the run.");
        if (!confirmed && !ask("Start?")) {
            throw new Failure("not confirmed; nothing was moved or saved");
        }
        SystemClock clock = new SystemClock();
        try (Interruption interruption = new Interruption();
                PoseFeed feed = listen(config, clock, tracked);
                PiRig rig = new PiRig(
                        hardware,
                        clock,
                        feed == null || !tracked ? List::of : feed::take,
                        question -> askUnless(interruption, question),
                        () -> interruption.requested().isDone() || (feed != null && feed.stopped()))) {
            Map<String, Object> values = new Calibration(
                            rig,
                            hardware.wiring()
                                    .encoders()
                                    .map(Wiring.Encoders::ticksPerMetre)
                                    .orElse(0.0),
                            hardware.setup().drive().track(),
                            tracked,
                            err()::println)
                    .run();
            CalibrationFile.write(file, values);
            values.forEach((key, value) -> out().println(key + ": " + value));
            out().println("Saved to " + saved + "."
                    + (tracked ? "" : " Without poses, track and ticks_per_metre stay as the config has them."));
            return interruption.exitWith(Main.DONE);
        }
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

    private boolean askUnless(Interruption interruption, String question) {
        try {
            return CompletableFuture.supplyAsync(() -> ask(question))
                    .applyToEither(interruption.requested().thenApply(signal -> false), answer -> answer)
                    .join();
        } catch (java.util.concurrent.CompletionException e) {
            throw e.getCause() instanceof Failure failure ? failure : e;
        }
    }

    private boolean ask(String question) {
        try {
            while (true) {
                err().print(question + " [y/n] ");
                err().flush();
                String answer = keyboard.readLine();
                if (answer == null) {
                    throw new Failure("no answer; nothing was saved");
                }
                if (answer.strip().matches("(?i)y|yes|n|no")) {
                    return answer.strip().matches("(?i)y|yes");
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
