package io.clearway.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Text;
import io.clearway.navigate.locate.Building;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogCommandsTest {
    private static final List<Pose> TOUR = Building.tour(1, 1.5, 3, 3.1, 7.5, 3.1, 7.5, 5.5);

    @TempDir
    Path folder;

    private final StringWriter said = new StringWriter();
    private Path log;

    @BeforeEach
    void writeLog() throws IOException {
        StringBuilder text = new StringBuilder();
        Pose odometry = new Pose(100, -40, 2);
        for (int i = 0; i < TOUR.size(); i++) {
            odometry = odometry.then(Building.rolled(TOUR, i));
            text.append("FLASER 181");
            for (int degrees = -90; degrees <= 90; degrees++) {
                text.append(' ').append((float) Building.flat().range(TOUR.get(i), Math.toRadians(degrees)));
            }
            text.append(Text.format(" %f %f %f 0 0 0 %d host 0%n", odometry.x(), odometry.y(), odometry.yaw(), i));
        }
        log = Files.writeString(folder.resolve("tour.clf"), text);
    }

    private int run(Object... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(said, true))
                .setErr(new PrintWriter(said, true))
                .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    }

    private static void assertFollowsTheTour(Path trace, int from) throws IOException {
        List<String> rows = Files.readAllLines(trace);
        assertThat(rows).hasSize(TOUR.size() + 1).startsWith("t,x,y,yaw");
        for (int i = from; i < TOUR.size(); i++) {
            double[] row = Stream.of(rows.get(i + 1).split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertThat(row[0]).isEqualTo(i);
            assertThat(new Pose(row[1], row[2], 0).distanceTo(TOUR.get(i))).isLessThan(0.05);
        }
    }

    @Test
    void aMapThatIsMadeFromALogLocatesItWithNoStart() throws IOException {
        Path map = folder.resolve("it's: a #map.yaml");
        Path trace = folder.resolve("trace.csv");
        Path plot = folder.resolve("map.svg");
        assertThat(run("map", log, "--start=1,1.5,0", "--output", map, "--trace", trace, "--plot", plot))
                .isZero();
        assertFollowsTheTour(trace, 0);
        assertThat(plot).content().contains("tour.clf: " + TOUR.size() + " scans");
        assertThat(run("locate", log, "--map", map, "--trace", trace)).isZero();
        assertThat(trace).content().contains("0.000000,nan,nan,nan");
        assertFollowsTheTour(trace, 30);
    }

    @Test
    void badInputIsRefusedAndLeavesNoMap() throws IOException {
        Path map = folder.resolve("map.yaml");
        assertThat(run("map", log, "--output", folder.resolve("map.pgm"))).isEqualTo(2);
        assertThat(run("map", log, "--output", map, "--start=1,2")).isEqualTo(2);
        assertThat(run("map", log, "--output", map, "--trace", log)).isEqualTo(2);
        Files.writeString(log, Files.readString(log).substring(0, 5000));
        assertThat(run("map", log, "--output", map)).isEqualTo(2);
        assertThat(said.toString())
                .contains("must end in .yaml", "X,Y,YAW", "already the input", "tour.clf:3: the log is cut");
        assertThat(map).doesNotExist();
    }
}
