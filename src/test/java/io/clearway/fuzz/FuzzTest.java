package io.clearway.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.clearway.core.input.BadInput;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The quick round. {@code scripts/benchmark fuzz} runs the long one. */
class FuzzTest {
    private static final int ROUNDS = 250;
    private static final Duration HANG = Duration.ofMinutes(3);

    @TestFactory
    Stream<DynamicTest> everyParserTakesOrClearlyRefusesDamagedInput(@TempDir Path scratch) throws IOException {
        return Targets.all(scratch).stream()
                .map(target -> dynamicTest(target.name(), () -> {
                    Fuzzer.Result result = assertTimeoutPreemptively(HANG, () -> Fuzzer.run(target, 1, ROUNDS));
                    assertThat(result.findings()).isEmpty();
                    assertThat(result.taken()).as("inputs that got through").isPositive();
                }));
    }

    @Test
    void aCrashIsAFindingEvenIfItIsDressedAsARefusal() {
        Target crashing = new Target("crashing", Targets.texts("12"), input -> input[1] = input[0]);
        Target dressed = new Target("dressed", Targets.texts("12"), input -> {
            if (input.length < 2) {
                throw new BadInput(new IllegalStateException().toString());
            }
        });
        assertThat(Fuzzer.run(crashing, 1, ROUNDS).findings()).isNotEmpty();
        assertThat(Fuzzer.run(dressed, 1, ROUNDS).findings()).isNotEmpty();
    }
}
