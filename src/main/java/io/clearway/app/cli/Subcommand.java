package io.clearway.app.cli;

import static java.util.Objects.requireNonNull;

import io.clearway.adapter.sim.Recording;
import io.clearway.app.config.OutputFile;
import io.clearway.app.report.Drawing;
import io.clearway.app.report.Summary;
import io.clearway.core.input.BadInput;
import io.clearway.robot.protocol.Topics;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What every command has: stdout for results, stderr for progress, and an exit code. */
abstract class Subcommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    final PrintWriter out() {
        return requireNonNull(spec).commandLine().getOut();
    }

    final PrintWriter err() {
        return requireNonNull(spec).commandLine().getErr();
    }

    /** Prints how a run ended, and returns its exit code. */
    final int conclude(Recording recording) {
        Summary.lines(recording).forEach(out()::println);
        return recording.verdicts().stream().allMatch(Recording.Verdict::arrived) ? Main.DONE : Main.FAILED;
    }

    static String checkedName(String option, String name) {
        try {
            return Topics.checkName(name);
        } catch (IllegalArgumentException e) {
            throw new BadInput(option + ": " + e.getMessage(), e);
        }
    }

    /** Refuses outputs that cannot be written, or that would overwrite the input or each other. */
    static void checkOutputs(@Nullable Path input, @Nullable Path... outputs) {
        Set<Path> taken = new HashSet<>();
        if (input != null) {
            taken.add(resolved(input));
        }
        for (Path output : outputs) {
            if (output != null) {
                OutputFile.check(output);
                if (!taken.add(resolved(output)) && !OutputFile.isStream(output)) {
                    throw new BadInput(
                            output + ": this file is already the input or another output; choose another name");
                }
            }
        }
    }

    /** Refuses a picture whose name does not say which kind to write. */
    static void checkPlot(@Nullable Path plot) {
        if (plot != null && !hasEnding(plot, ".png") && !hasEnding(plot, ".svg")) {
            throw new BadInput(plot + ": a plot's name must end in .png or .svg");
        }
    }

    static void writePlot(Path plot, Drawing drawing) {
        OutputFile.write(plot, hasEnding(plot, ".png") ? drawing::writePng : drawing::writeSvg);
    }

    private static boolean hasEnding(Path file, String ending) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(ending);
    }

    private static Path resolved(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            return file.toAbsolutePath().normalize();
        }
    }
}
