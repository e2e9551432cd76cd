package io.clearway.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.clearway.core.input.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
    private static final String SCENARIO = """
            format: 1
            world: {bounds: [[0, 0], [3, 2]]}
            robots:
              - {id: 'a,"<b></script>', footprint: [{circle: {center: [0, 0], radius: 0.2}}], limits: {speed: 1, accel: 1, turn_rate: 2}, start: [1, 1, 0], goal: [2, 1]}
            """;

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(Object... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    }

    private Path scenario(String text) throws IOException {
        return Files.writeString(folder.resolve("s.yaml"), text);
    }

    @Test
    void simWritesEveryOutputWithTheNameAsText() throws Exception {
        assertThat(run(
                        "sim",
                        scenario(SCENARIO),
                        "--trace",
                        folder.resolve("t.csv"),
                        "--report",
                        folder.resolve("r.json"),
                        "--plot",
                        folder.resolve("p.svg"),
                        "--html",
                        folder.resolve("r.html")))
                .isZero();
        assertThat(Files.readAllLines(folder.resolve("t.csv")))
                .startsWith(
                        "t,robot,x,y,yaw,v,clearance",
                        "0.000000000,\"a,\"\"<b></script>\",1.000000000,1.000000000,0.000000000,0.000000000,0.800000000");
        JsonNode report = Json.tree(Files.readAllBytes(folder.resolve("r.json")));
        assertThat(report.at("/robots/0/outcome").asText()).isEqualTo("arrived");
        assertThat(report.at("/robots/0/time").asDouble()).isBetween(1.7, 2.7);
        assertThat(report.fieldNames())
                .toIterable()
                .contains("step_us", "plan_ms", "allocated_bytes_per_step", "solver");
        assertThat(javax.xml.parsers.DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("p.svg").toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("a,\"<b></script>");
        assertThat(folder.resolve("r.html")).content().doesNotContain("<b>", "<script src");
    }

    @Test
    void aRobotThatDoesNotArriveGivesCodeOneAndStillItsTraceAndPlot() throws IOException {
        assertThat(run(
                        "sim",
                        scenario(SCENARIO + "time_limit: 1\n"),
                        "--trace",
                        folder.resolve("t.csv"),
                        "--plot",
                        folder.resolve("p.png")))
                .isEqualTo(1);
        assertThat(out.toString()).contains("did not arrive (timeout)");
        assertThat(Files.readAllLines(folder.resolve("t.csv"))).hasSize(52);
        assertThat(javax.imageio.ImageIO.read(folder.resolve("p.png").toFile()).getWidth())
                .isEqualTo(1720);
    }

    @Test
    void badInputGivesCodeTwoAndNoStackTrace() throws IOException {
        Path good = scenario(SCENARIO);
        for (List<?> arguments : List.of(
                List.of("sim", "missing.yaml"),
                List.of("sim", good, "--trace", good),
                List.of("sim", good, "--plot", "p.gif"),
                List.of("sim", good, "--trace", "no/such/t.csv"),
                List.of("simm"),
                List.of("goto", "r", "1,5", 0),
                List.of(),
                List.of("demo", "examples/maze-3d.yaml"),
                List.of("run", "examples/maze-3d.yaml", "--virtual"),
                List.of("run", good),
                List.of("init", good),
                List.of("init", "--driver", "x"))) {
            assertThat(run(arguments.toArray())).as("%s", arguments).isEqualTo(2);
        }
        assertThat(err.toString())
                .contains("3-D is for 'clearway sim'", "Did you mean", "exists already", "'1,5' is not a number")
                .doesNotContain("\tat ");
        assertThat(good).hasContent(SCENARIO);
    }

    @Test
    void initWritesAConfigThatCheckAccepts() {
        Path config = folder.resolve("robot.yaml");
        assertThat(run("init", config, "--driver", "drv8833", "--id", "r: #1 $x"))
                .isZero();
        assertThat(run("check", config)).isZero();
        assertThat(out.toString()).contains("r: #1 $x: 0.200 x 0.180 m", "drv8833 at 20000 Hz");
    }

    @Test
    void benchCoversTheWholeTable() {
        assertThat(run("bench", "--json", "--trials", 1, "--rounds", 1)).isZero();
        assertThat(Json.tree(out.toString().getBytes(UTF_8)).get("cells"))
                .hasSize(24)
                .allMatch(cell -> cell.get("qps_per_step").asDouble() >= 1
                        && cell.get("mean_us").asDouble() > 0);
    }

    @Test
    void checkMissesNoGoalInAScenario() throws IOException {
        assertThat(run("check", scenario(SCENARIO.replace(", goal: [2, 1]", "") + "time_limit: 9\n")))
                .isEqualTo(2);
        assertThat(err.toString()).contains("'goal' is missing");
    }
}
