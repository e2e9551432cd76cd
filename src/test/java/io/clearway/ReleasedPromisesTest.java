package io.clearway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.app.cli.Main;
import io.clearway.app.config.RobotConfig;
import io.clearway.app.config.ScenarioFile;
import io.clearway.core.input.Json;
import io.clearway.navigate.estimate.PoseSettings;
import io.clearway.navigate.fleet.Wire;
import io.clearway.robot.mission.Event;
import io.clearway.robot.protocol.MapMessage;
import io.clearway.robot.setup.RobotSetup;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What release 0.1.0 wrote or took still works. If this fails, mend the program and never the fixture. */
class ReleasedPromisesTest {
    private final StringWriter out = new StringWriter();

    private int run(Object... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(out, true))
                .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    }

    private static List<String> lines(String fixture) throws IOException {
        return Files.readAllLines(Released.FOLDER.resolve(fixture));
    }

    /** Every field of the old is in the new, with the same type. */
    private static void assertKeepsFields(String place, JsonNode now, JsonNode old) {
        assertThat(now.getNodeType()).as(place).isEqualTo(old.getNodeType());
        old.properties()
                .forEach(field ->
                        assertKeepsFields(place + "." + field.getKey(), now.path(field.getKey()), field.getValue()));
        if (old.isArray() && !old.isEmpty()) {
            assertKeepsFields(place + "[0]", now.path(0), old.get(0));
        }
    }

    @Test
    void everyCommandTakesItsFlagsAndArgumentsAndDemandsNoOthers() throws IOException {
        List<String> taken = new ArrayList<>();
        List<String> demanded = new ArrayList<>();
        Main.commandLine().getSubcommands().forEach((name, command) -> {
            command.getCommandSpec()
                    .options()
                    .forEach(option -> Stream.of(option.names()).forEach(flag -> {
                        taken.add(name + " " + flag + " " + option.arity());
                        demanded.addAll(option.required() ? List.of(name + " " + flag) : List.of());
                    }));
            command.getCommandSpec().positionalParameters().forEach(parameter -> {
                String place = name + " #" + parameter.index().min();
                taken.add(place + " 1");
                if (parameter.arity().min() == 0) {
                    taken.add(place + " 0..1");
                } else {
                    demanded.add(place + " 1");
                }
            });
        });
        List<String> released = lines("flags.txt");
        assertThat(taken).containsAll(released);
        assertThat(demanded.stream().filter(each -> released.contains(each.replaceFirst(" .*", " --help 0"))))
                .isNotEmpty()
                .isSubsetOf(released);
    }

    @Test
    void theJavaApiHasEverySignature() throws IOException {
        String released = String.join("\n", lines("api.txt")) + "\n";
        for (String type : released.split("}\n", -1)) {
            if (!type.isEmpty()) {
                StringWriter listing = new StringWriter();
                String name = type.replaceFirst("(?s).*? class (\\S+).*", "$1");
                ToolProvider.findFirst("javap")
                        .orElseThrow()
                        .run(new PrintWriter(listing), new PrintWriter(listing), "-cp", "target/classes", name);
                assertThat(listing.toString().lines()).containsAll(type.lines().toList());
            }
        }
    }

    @Test
    void aScenarioWithEveryKeyRunsAndGivesTheSameColumnsAndFields(@TempDir Path folder) throws IOException {
        Path trace = folder.resolve("t.csv");
        Path report = folder.resolve("r.json");
        assertThat(run("sim", Released.file("scenario.yaml"), "--trace", trace, "--report", report))
                .as(out::toString)
                .isZero();
        List<String> rows = Files.readAllLines(trace);
        List<String> released = lines("trace.csv");
        for (int row = 0; row < released.size(); row++) {
            assertThat(rows.get(row) + ",").startsWith(released.get(row) + ",");
        }
        assertKeepsFields(
                "report",
                Json.tree(Files.readAllBytes(report)),
                Json.tree(Released.bytes(Released.FOLDER.resolve("report.json"))));
    }

    @Test
    void exitCodesTellDoneFromFailedFromBadInput(@TempDir Path folder) throws IOException {
        for (String config : List.of("drv8833", "l298n", "pwm-dir", "tb6612fng", "full")) {
            assertThat(run("check", Released.file(config + ".yaml")))
                    .as(out::toString)
                    .isZero();
        }
        String hurried = Files.readString(Released.file("scenario.yaml"))
                .replace("time_limit: 40", "time_limit: 0.5")
                .replace("  map: room.yaml\n", "");
        assertThat(run("sim", Files.writeString(folder.resolve("s.yaml"), hurried)))
                .isEqualTo(1);
        assertThat(run("sim", folder.resolve("missing.yaml"))).isEqualTo(2);
        assertThat(run("sim", "--no-such-flag")).isEqualTo(2);
    }

    @Test
    void aConfigAndItsCalibrationMeanWhatTheyMeant() {
        RobotConfig config = RobotConfig.read(Released.file("full.yaml"), Optional.empty());
        RobotSetup setup = config.requireHardware().setup();
        assertThat(config.topics().of(setup.id(), "state")).isEqualTo("clearway/shed/rover/state");
        assertThat(config.broker() + " " + config.broker().username()).isEqualTo("tcp://127.0.0.1:1884 rover");
        assertThat(List.of(config.priority(), config.cpu(), setup.priority())).containsExactly(40, 1, 7);
        assertThat(List.of(config.homeAssistant(), config.usesStamps())).containsExactly(true, false);
        assertThat(List.of(setup.rate(), config.poseDelay(), setup.pose().timeout()))
                .containsExactly(25.0, 0.08, 0.6);
        assertThat(setup.pose().tag()).isEqualTo(new PoseSettings.Tag(0.02, 0, 0));
        assertThat(List.of(
                        setup.drive().track(),
                        setup.drive().topSpeed(),
                        setup.drive().lag()))
                .containsExactly(0.1563, 0.5521, 0.0874);
    }

    @Test
    void aFleetOfOldAndNewRobotsAgreesOnTheMapAndOnEachClaim() {
        JsonNode old = Json.tree(Released.message("trajectory"));
        assertThat(new MapMessage(ScenarioFile.read(Released.file("scenario.yaml"))
                                .world())
                        .digest())
                .isEqualTo(old.get("map").asText());
        JsonNode again = Json.tree(Wire.encode(Wire.decode(Released.message("trajectory"))));
        old.properties()
                .forEach(field ->
                        assertThat(again.get(field.getKey())).as(field.getKey()).isEqualTo(field.getValue()));
    }

    @Test
    void aRobotTakesTheOldMessagesAndSendsEveryOldField() {
        RobotSetup setup = RobotConfig.read(Released.file("full.yaml"), Optional.empty())
                .simulated()
                .get();
        Workbench bench = new Workbench(setup, new StandingStill());
        try (var robot = bench.robot) {
            byte[] pose = Json.bytes(((ObjectNode) Json.tree(Released.message("pose"))).without("t"));
            send(bench, "obstacles/crate", Released.message("obstacle"));
            send(bench, "rover/pose", Released.message("ros-pose"));
            runWithPoses(bench, pose, 200);
            send(bench, "rover/cmd/goal", Released.message("goal"));
            runWithPoses(bench, pose, 20);
            for (String subject : List.of("state", "event", "info", "map", "route")) {
                assertKeepsFields(
                        subject,
                        Json.tree(requireNonNull(bench.latest.get("clearway/s/rover/" + subject), subject)),
                        Json.tree(Released.message(subject)));
            }
            for (String command : List.of("rover/cmd/cancel", "all/cmd/estop", "all/cmd/reset")) {
                send(bench, command, "anything".getBytes(UTF_8));
                runWithPoses(bench, pose, 20);
            }
            assertThat(robot.inbox().refused()).isZero();
            assertThat(bench.events.stream().map(Event::typeName))
                    .containsSubsequence("accepted", "cancelled", "estop", "reset");
        }
    }

    private static void send(Workbench bench, String topic, byte[] payload) {
        bench.robot.inbox().receive("clearway/s/" + topic, payload, false);
    }

    private static void runWithPoses(Workbench bench, byte[] pose, int steps) {
        for (int step = 0; step < steps; step++) {
            bench.step();
            send(bench, "rover/pose", pose);
        }
    }
}
