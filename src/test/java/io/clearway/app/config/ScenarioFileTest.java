package io.clearway.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.clearway.adapter.sim.Scenario;
import io.clearway.core.input.BadInput;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioFileTest {
    private static final String CLEAN = """
            # Une pièce
            format: 1
            world:
              bounds: [[0, 0], [6, 4]]
              obstacles:
                - box: {center: [3, 1], size: [0.5, 0.5]}
            robots:
              - id: café
                footprint: [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]]
                limits: {speed: 0.6, accel: 0.8, turn_rate: 1.5}
                controller: {margin: 0.001}
                start: [1, 2, 0]
                goal: [5, 2]
            """;

    @TempDir
    Path folder;

    private Scenario read(byte[] bytes) throws IOException {
        return ScenarioFile.read(Files.write(folder.resolve("s.yaml"), bytes));
    }

    @Test
    void aGoalThatOverlapsAWallIsRefusedOnlyIfNoPoseWithinTheToleranceIsFree() throws IOException {
        String byTheWall = CLEAN.replace("[5, 2]", "[5, 0.1, 0]\n    tolerance: {position: %s}");
        assertThat(read(byTheWall.formatted(0.05).getBytes(UTF_8))
                        .robots()
                        .get(0)
                        .goal()
                        .y())
                .isEqualTo(0.1);
        assertThatThrownBy(() -> read(byTheWall.formatted(0.01).getBytes(UTF_8)))
                .hasMessageContaining("goal: the robot would be inside an obstacle");
    }

    private void assertReadsClean(byte[] bytes) throws IOException {
        Scenario scenario = read(bytes);
        assertThat(scenario.robots().get(0).spec().id()).isEqualTo("café");
        assertThat(scenario.robots().get(0).spec().tuning().margin()).isEqualTo(0.001);
        assertThat(scenario)
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(read(CLEAN.getBytes(UTF_8)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void encodingsAndLineEndsChangeNothing(String encoding) throws IOException {
        for (String text : List.of(CLEAN, "\uFEFF" + CLEAN.replace("\n", "\r\n"), CLEAN.replace('\n', '\r'))) {
            assertReadsClean(text.getBytes(Charset.forName(encoding)));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0.001 | 1e-3",
                "0.001 | \"0.001\"",
                "0.6 | +.6",
                "[0.15, -0.12]] | [0.15, -0.12], [0.15, 0.12]]",
                "[-0.15, 0.12], | [0, 0.12], [-0.15, 0.12], [-0.15, 0.12],",
                "[[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]] | \"[ [0.15, 0.12], [0.15, -0.12], [-0.15, -0.12], [-0.15, 0.12] ]\"",
                "[1, 2, 0] | [1,2,0]",
                "[[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]] | {polygon: [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]]}",
                "accel: 0.8 | accel: 0.8, reverse_speed: null",
                "{speed: 0.6, accel: 0.8, | {<<: &usual {speed: 9, accel: 0.8}, speed: 0.6,"
            })
    void otherSpellingsChangeNothing(String usual, String other) throws IOException {
        assertReadsClean(CLEAN.replace(usual, other).getBytes(UTF_8));
    }

    @Test
    void jsonWithTabsChangesNothing() throws IOException {
        String json = new ObjectMapper()
                .writerWithDefaultPrettyPrinter()
                .writeValueAsString(new org.yaml.snakeyaml.Yaml().load(CLEAN));
        assertReadsClean(json.replace("  ", "\t").getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "turn_rate | turnrate | s.yaml:10: robots[0].limits.turnrate: unknown key; did you mean 'turn_rate'?",
                "[-0.15, 0.12], [-0.15, -0.12] | [-0.15, -0.12], [-0.15, 0.12] | s.yaml:9: robots[0].footprint: the outline crosses itself",
                "[1, 2, 0] | [3, 1.3, 0] | s.yaml:12: robots[0].start: the robot would be inside an obstacle",
                "[5, 2] | [3, 1] | s.yaml:13: robots[0].goal: this is inside an obstacle",
                "[5, 2] | [50, 2] | outside the world",
                "0.6 | .nan | s.yaml:10: robots[0].limits.speed: '.nan' is not a finite number",
                "0.8 | -0.8 | robots[0].limits.accel: '-0.8' must be above 0",
                "0.6 | 0,6 | decimal comma",
                "[5, 2] | [4,5, 2] | '4,5' looks like a decimal comma",
                "0.6 | \"0,6\" | decimal comma",
                "0.6 | 60cm | with no unit",
                "accel: 0.8 | accel: 0.8, reverse_speed: | reverse_speed: has no value",
                "[[0, 0], [6, 4]] | `` | world.bounds: expected [low corner",
                "accel: 0.8 | accel: 0.8, accel: 2 | duplicate key, also on line 10",
                "`  bounds` | `\tbounds` | s.yaml:4: this line is indented with a tab",
                "format: 1 | format: 2 | upgrade Clearway",
                "format: 1 | `` | 'format' is missing",
                "margin: 0.001 | horizon: 5000 | give 2 to 200",
                "café | \"=cmd()\" | spreadsheet",
                "café | all | a meaning of its own",
                "[5, 2] | [5, 2 | not valid YAML",
                "[[0, 0], [6, 4]] | [[0, 0, 0], [6, 4, 2]] | expected [x, y, z]",
                "0.15 | 150 | give it in metres",
                "{margin: 0.001} | &a {<<: *a} | may contain itself"
            })
    void aBadFileGetsItsLineItsKeyAndTheRemedy(String good, String bad, String message) {
        assertThatThrownBy(() -> read(CLEAN.replace(good, bad).getBytes(UTF_8)))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    @Test
    void aLegacyCodePageIsRefusedInAValueOnly() throws IOException {
        assertThatThrownBy(() -> read(CLEAN.getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContaining("s.yaml:8: robots[0].id: holds a character that is not UTF-8");
        assertThat(read(CLEAN.replace("café", "cafe").getBytes(StandardCharsets.ISO_8859_1))
                        .robots())
                .hasSize(1);
    }

    @Test
    void filesPastTheLimitsAreRefused() {
        Map.of(
                        "a: " + "[".repeat(5000),
                        "levels of nesting",
                        "a: &a [1]\nb: [" + "*a, ".repeat(3000) + "]",
                        "aliases",
                        "#".repeat(17 << 20),
                        "limit of 16 MB",
                        CLEAN.replace("[[0.15, 0.12],", "[" + "[0.15, 0.12], ".repeat(3000)),
                        "the limit is 2000",
                        "format: 1\nrobots: [" + "0, ".repeat(200) + "]",
                        "the limit is 128")
                .forEach((text, message) -> assertThatThrownBy(() -> read(text.getBytes(UTF_8)))
                        .isInstanceOf(BadInput.class)
                        .hasMessageContaining(message));
    }

    @Test
    void aFailedWriteLeavesTheGoodFileAndNoLitter() throws IOException {
        Path file = Files.writeString(folder.resolve("trace.csv"), "good");
        assertThatThrownBy(() -> OutputFile.write(file, out -> {
                    out.write(new byte[100_000]);
                    throw new IOException("No space left on device");
                }))
                .hasMessageContaining("No space left");
        assertThat(file).hasContent("good");
        assertThat(folder.toFile().list()).containsExactly("trace.csv");
    }

    @Test
    void aSectionWithAllItsLinesCommentedOutIsEmpty() throws IOException {
        assertReadsClean(
                (CLEAN + "    tolerance:\n      # position: 1\nnetwork:\n  outages:\ndisturbance:\n").getBytes(UTF_8));
    }

    @Test
    void aMegabyteOfZerosIsSkippedAtTheEndAndRefusedElsewhere() throws IOException {
        String zeros = "\0".repeat(1 << 20);
        assertReadsClean((CLEAN + zeros).getBytes(UTF_8));
        assertThatThrownBy(() -> read((CLEAN + zeros + "a").getBytes(UTF_8))).hasMessageContaining("U+0000");
    }

    @Test
    void aFileInSharedMemoryIsReplacedLikeAnyOther() throws IOException {
        assumeTrue(Files.isWritable(Path.of("/dev/shm")));
        Path file = Files.writeString(Files.createTempFile(Path.of("/dev/shm"), "clearway", ".csv"), "old");
        try {
            OutputFile.write(file, "new");
            assertThat(file).hasContent("new");
        } finally {
            Files.delete(file);
        }
    }
}
