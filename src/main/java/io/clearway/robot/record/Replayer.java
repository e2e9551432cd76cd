package io.clearway.robot.record;

import static java.util.Objects.requireNonNull;

import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.input.Text;
import io.clearway.core.model.Tape;
import io.clearway.core.motion.Goal;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.loop.Tick;
import io.clearway.robot.loop.TickInputs;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a recording's inputs through the tick, and compares each command with the one that was recorded. */
public final class Replayer implements Recordings.Listener, AutoCloseable {
    /** Sees each tick after it has run. */
    public interface Watcher {
        void ticked(RobotSetup setup, TickInputs inputs, Tick tick);
    }

    /** A command that differs, at a time in seconds from the start of the recording. */
    public record Mismatch(long tick, double time, String recorded, String replayed) {}

    /** A goal or an event, in words. */
    public record Line(double time, String text) {}

    private final UnaryOperator<RobotSetup> change;
    private final Watcher watcher;
    private final Tape expected = new Tape(Journal.COMMAND_WORDS);
    private final Tape actual = new Tape(Journal.COMMAND_WORDS);
    private final List<Line> lines = new ArrayList<>();
    private @Nullable RobotSetup setup;
    private @Nullable Tick tick;
    private @Nullable Mismatch firstMismatch;
    private @Nullable Goal lastGoal;
    private boolean restoredWhole = true;
    private double firstTick = Double.NaN;
    private double unixStart = Double.NaN;
    private double duration;
    private long ticks;
    private long mismatches;

    /** @param change gives the setup to replay under, from the recorded one */
    public Replayer(UnaryOperator<RobotSetup> change, Watcher watcher) {
        this.change = change;
        this.watcher = watcher;
    }

    @Override
    public void opened(Opening opening) {
        setup = change.apply(opening.setup());
        tick = new Tick(setup);
        restoredWhole = opening.checkpoint().restore(tick);
    }

    @Override
    public void tick(TickInputs inputs, DriveCommand recorded) {
        Tick running = requireNonNull(tick);
        firstTick = ticks++ == 0 ? inputs.now : firstTick;
        duration = inputs.now - firstTick;
        running.solveLimit().impose(inputs.solveCuts);
        running.run(inputs);
        expected.save(recorded);
        actual.save(running.command());
        if (IntStream.range(0, expected.size()).anyMatch(i -> expected.word(i) != actual.word(i))
                && mismatches++ == 0) {
            firstMismatch = new Mismatch(ticks, duration, describe(recorded), describe(running.command()));
        }
        watcher.ticked(requireNonNull(setup), inputs, running);
    }

    private static String describe(DriveCommand command) {
        return command.powered
                ? "speed " + command.speed + ", turn rate " + command.turnRate + ", wheels " + command.left + " and "
                        + command.right
                : "motors off";
    }

    @Override
    public void message(String topic, double unixTime, byte[] json) {
        unixStart = Double.isNaN(unixStart) ? unixTime : unixStart;
        if (topic.equals(Channels.GOAL.name())) {
            Field goal = Json.parse(json);
            lastGoal = new Goal(
                    goal.get("x").number(),
                    goal.get("y").number(),
                    0,
                    goal.find("yaw").map(Field::number).orElse(Double.NaN));
            note(
                    unixTime,
                    Text.format("goal %s: to x %.3f, y %.3f", goal.get("id").text(), lastGoal.x(), lastGoal.y())
                            + (lastGoal.hasYaw() ? Text.format(", yaw %.3f", lastGoal.yaw()) : ""));
        } else if (topic.equals(Channels.EVENTS.name())) {
            Field event = Json.parse(json);
            String reason = event.get("reason").text();
            note(
                    unixTime,
                    (event.get("event").text() + " " + event.get("id").text()).strip()
                            + (reason.isEmpty()
                                    ? ""
                                    : ": " + reason + " [" + event.get("code").text() + "]"));
        }
    }

    private void note(double unixTime, String text) {
        lines.add(new Line(unixTime - unixStart, Text.oneLine(text)));
    }

    /** Empty if the file has no whole chunk. */
    public Optional<RobotSetup> setup() {
        return Optional.ofNullable(setup);
    }

    /** Whether the tick began in exactly the recorded state. */
    public boolean restoredWhole() {
        return restoredWhole;
    }

    public double unixStart() {
        return unixStart;
    }

    public double duration() {
        return duration;
    }

    public long ticks() {
        return ticks;
    }

    public long mismatches() {
        return mismatches;
    }

    public Optional<Mismatch> firstMismatch() {
        return Optional.ofNullable(firstMismatch);
    }

    public Optional<Goal> lastGoal() {
        return Optional.ofNullable(lastGoal);
    }

    /** The recorded goals and events. */
    public List<Line> lines() {
        return List.copyOf(lines);
    }

    @Override
    public void close() {
        if (tick != null) {
            tick.close();
        }
    }
}
