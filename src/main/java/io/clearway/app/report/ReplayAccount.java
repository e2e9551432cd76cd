package io.clearway.app.report;

import io.clearway.core.input.Text;
import io.clearway.robot.record.Replayer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** What a replay found, in plain words. */
public final class ReplayAccount {
    /** An earlier time than this is a simulation's, or that of a clock that was never set. */
    private static final double YEAR_2001 = 1e9;

    private ReplayAccount() {}

    public static List<String> lines(Replayer replay, ReplayedRun run) {
        if (replay.ticks() == 0) {
            return List.of("The recording holds no whole tick, so there is nothing to compare.");
        }
        List<String> lines = new ArrayList<>();
        lines.add(replay.firstMismatch()
                .map(first -> Text.format(
                        "%d of %d commands differ. The first is tick %d, at %.2f s:%n  recorded: %s%n  replayed: %s",
                        replay.mismatches(),
                        replay.ticks(),
                        first.tick(),
                        first.time(),
                        first.recorded(),
                        first.replayed()))
                .orElse("Every command matched: " + replay.ticks() + " ticks."));
        lines.add(Text.format(
                "%s ran for %.1f s%s.",
                Text.oneLine(replay.setup().orElseThrow().id()),
                replay.duration(),
                replay.unixStart() < YEAR_2001 ? "" : " from " + Instant.ofEpochSecond((long) replay.unixStart())));
        replay.lines().forEach(line -> lines.add(Text.format("%8.1f s  %s", line.time(), line.text())));
        if (replay.lines().isEmpty()) {
            lines.add("It had no goal, and was not stopped.");
        }
        lines.add(run.closest()
                .map(closest -> Text.format(
                        "Least clearance by its own estimate: %.1f mm, at %.1f s.",
                        1e3 * closest.clearance(), closest.time()))
                .orElse("It knew of no obstacle near it."));
        lines.add(Text.format(
                "Late ticks: %d, which skipped %d wheel steps, at most %.0f ms at once. Solves cut short: %d.",
                run.lateTicks(), run.skippedSteps(), 1e3 * run.longestSkip(), run.cutSolves()));
        return lines;
    }
}
