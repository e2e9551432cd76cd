package io.clearway.benchmark;

import io.clearway.core.input.Text;
import io.clearway.fuzz.Fuzzer;
import io.clearway.fuzz.Target;
import io.clearway.fuzz.Targets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The long round of fuzzing. Its arguments are the inputs for each parser, the seed, and a pattern for parsers' names. */
public final class Fuzz {
    private static final int USUAL_ROUNDS = 20_000;

    private Fuzz() {}

    public static void main(String[] arguments) throws IOException {
        // Many inputs earn a warning, which is no finding.
        System.setProperty("org.slf4j.simpleLogger.log.io.clearway", "error");
        int rounds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : USUAL_ROUNDS;
        long seed = arguments.length > 1 ? Long.parseLong(arguments[1]) : 1;
        String names = arguments.length > 2 ? arguments[2] : ".*";
        int findings = 0;
        for (Target target : Targets.all(Files.createTempDirectory(Path.of("target"), "fuzz-"))) {
            if (target.name().matches(names)) {
                Fuzzer.Result result = Fuzzer.run(target, seed, rounds);
                System.out.println(Text.format(
                        "%-16s %7d taken, %7d refused; at most %5.0f ms and %6.1f MB for one input",
                        target,
                        result.taken(),
                        result.refused(),
                        1e3 * result.slowestSeconds(),
                        result.mostBytes() / 1e6));
                result.findings().forEach(finding -> System.out.println("  " + finding));
                findings += result.findings().size();
            }
        }
        System.exit(findings == 0 ? 0 : 1);
    }
}
