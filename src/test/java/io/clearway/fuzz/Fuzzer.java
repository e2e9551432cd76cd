package io.clearway.fuzz;

import io.clearway.adapter.sim.StepMeter;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Feeds a parser damaged inputs. It must take each or refuse it clearly, in bounded time and memory. */
public final class Fuzzer {
    /** Processor seconds for one small input: a bound on a runaway, and no measure of speed. */
    private static final double MOST_SECONDS = 10;
    /** A small file may describe an image of 25 million pixels, at eight bytes each. */
    private static final long MOST_BYTES = 256L << 20;

    private static final int MOST_FINDINGS = 5;
    /** What shows that an internal error was passed off as a refusal. */
    private static final Pattern UNCLEAR = Pattern.compile("java\\.\\w+\\.\\w+(Exception|Error)|: null$|^null$|^$");

    private static final Path KEPT = Path.of("target/fuzz");

    /** How a run went. Each finding names a file that holds its input. */
    public record Result(int taken, int refused, double slowestSeconds, long mostBytes, List<String> findings) {}

    private Fuzzer() {}

    /** The same seed gives the same inputs, and a longer run begins with those of a shorter one. */
    public static Result run(Target target, long seed, int rounds) {
        List<String> findings = new ArrayList<>();
        // This also loads the parser's classes, which the figures should not count.
        target.seeds()
                .forEach(input -> outcome(target, input)
                        .ifPresent(error -> findings.add(target + " does not take its own seed: " + error)));
        Mutator mutator = new Mutator(seed);
        int taken = 0;
        int refused = 0;
        double slowest = 0;
        long most = 0;
        for (int round = 0; round < rounds && findings.size() < MOST_FINDINGS; round++) {
            byte[] input = mutator.mutate(target.seeds());
            long bytesBefore = StepMeter.allocated();
            double began = processorSeconds();
            Optional<Throwable> error = outcome(target, input);
            double seconds = processorSeconds() - began;
            long bytes = StepMeter.allocated() - bytesBefore;
            slowest = Math.max(slowest, seconds);
            most = Math.max(most, bytes);
            if (error.isPresent() && !isClearRefusal(target, error.get())) {
                findings.add(keep(target, round, input) + ": " + describe(error.get()));
            } else if (seconds > MOST_SECONDS || bytes > MOST_BYTES) {
                findings.add(keep(target, round, input) + Text.format(": %.1f s and %d MB", seconds, bytes >> 20));
            } else if (error.isPresent()) {
                refused++;
            } else {
                taken++;
            }
        }
        return new Result(taken, refused, slowest, most, findings);
    }

    private static Optional<Throwable> outcome(Target target, byte[] input) {
        try {
            target.parser().parse(input);
            return Optional.empty();
        } catch (Exception | VirtualMachineError | AssertionError e) {
            return Optional.of(e);
        }
    }

    private static boolean isClearRefusal(Target target, Throwable error) {
        return target.refusal().isInstance(error)
                && !(error instanceof BadInput
                        && UNCLEAR.matcher(String.valueOf(error.getMessage())).find());
    }

    private static String describe(Throwable error) {
        Throwable root = error.getCause() == null ? error : error.getCause();
        return Text.oneLine(error.toString()) + " at "
                + List.of(root.getStackTrace()).stream().limit(4).toList();
    }

    private static Path keep(Target target, int round, byte[] input) {
        try {
            return Files.write(Files.createDirectories(KEPT).resolve(target.name() + "-" + round), input);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double processorSeconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }
}
