package io.clearway.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
    private static final String SCENARIO = """
            format: 1
            world: {bounds: [[0, 0], [3, 2]]}
            robots:
              - {id: r, footprint: [{circle: {center: [0, 0], radius: 0.2}}], limits: {speed: 1, accel: 1, turn_rate: 2}, start: [1, 1, 0], goal: [2.5, 1]}
            """;

    @TempDir
    Path folder;

    private StringWriter said;

    private int run(String... arguments) {
        said = new StringWriter();
        PrintWriter both = new PrintWriter(said, true);
        return Main.commandLine()
                .setOut(both)
                .setErr(both)
                .execute(Stream.of(arguments)
                        .map(word -> word.contains(".") ? folder.resolve(word).toString() : word)
                        .toArray(String[]::new));
    }

    @BeforeEach
    void record() throws IOException {
        Files.writeString(folder.resolve("s.yaml"), SCENARIO);
        assertThat(run("sim", "s.yaml", "--record", "r.mcap", "--trace", "true.csv"))
                .isZero();
    }

    private double lastX(String trace) throws IOException {
        List<String> rows = Files.readAllLines(folder.resolve(trace));
        return Double.parseDouble(rows.get(rows.size() - 1).split(",", -1)[2]);
    }

    @Test
    void itGivesAnAccountATraceAndAPlot() throws IOException {
        assertThat(run("replay", "r.mcap", "--trace", "t.csv", "--plot", "p.svg"))
                .isZero();
        assertThat(said.toString())
                .contains(
                        "Every command matched",
                        "goal scenario: to x 2.500, y 1.000",
                        "arrived scenario",
                        "Late ticks: 0")
                .containsPattern("Least clearance by its own estimate: (29|30)\\d\\.\\d mm");
        assertThat(Math.abs(lastX("t.csv") - lastX("true.csv"))).isLessThan(1e-4);
        assertThat(folder.resolve("p.svg")).content().contains("r.mcap: arrived");
    }

    @Test
    void underAChangedConfigItNamesTheFirstCommandThatDiffers() throws IOException {
        assertThat(run("replay", "r.mcap", "--config", "s.yaml")).isZero();
        Files.writeString(folder.resolve("s.yaml"), SCENARIO.replace("accel: 1", "accel: 0.5"));
        assertThat(run("replay", "r.mcap", "--config", "s.yaml")).isEqualTo(1);
        assertThat(said.toString()).contains("The first is tick", "recorded: speed", "replayed: speed");
    }

    @Test
    void aCutFileGetsAWarningAndAnyOtherARefusal() throws IOException {
        byte[] whole = Files.readAllBytes(folder.resolve("r.mcap"));
        for (int length : new int[] {5, 200, whole.length / 2}) {
            Files.write(folder.resolve("cut.mcap"), Arrays.copyOf(whole, length));
            assertThat(run("replay", "cut.mcap", "--plot", "p.svg")).isZero();
            assertThat(said.toString()).contains("warning", "last whole chunk");
        }
        assertThat(run("replay", "s.yaml")).isEqualTo(2);
        assertThat(run("replay", "none.mcap")).isEqualTo(2);
    }
}
