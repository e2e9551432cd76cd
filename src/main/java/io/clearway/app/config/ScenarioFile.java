package io.clearway.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.NetworkFaults;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a scenario, and refuses one that could not be run as it is written. */
public final class ScenarioFile {
    static final String FLAT_ONLY =
            "the daemon drives wheeled robots in 2-D; 3-D is for 'clearway sim' and the Java API";
    private static final int FORMAT = 1;
    private static final int MAX_ROBOTS = 128;
    private static final double MAX_TIME = 10_000;
    private static final double DEFAULT_TIME = 300;

    private ScenarioFile() {}

    public static Scenario read(Path file) {
        return read(Yaml.read(file), file);
    }

    /** One of the examples that ship inside the program. */
    public static Scenario example(String name) {
        try (InputStream in = requireNonNull(ScenarioFile.class.getResourceAsStream("/examples/" + name + ".yaml"))) {
            return read(Yaml.parse(new String(in.readAllBytes(), UTF_8), name), Path.of(name + ".yaml"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Checks the format before the keys, as a newer file may well have keys that this release does not know. */
    static Field checkFormat(Field root, String... keys) {
        root.find("format").filter(format -> format.number() != FORMAT).ifPresent(format -> {
            throw format.bad(
                    "this release reads format " + FORMAT + (format.number() > FORMAT ? "; upgrade Clearway" : ""));
        });
        root.allow(Stream.concat(Stream.of("format"), Stream.of(keys)).toArray(String[]::new));
        if (root.find("format").isEmpty()) {
            throw root.bad("'format' is missing; begin the file with 'format: " + FORMAT + "'");
        }
        return root;
    }

    /** Reads a scenario that daemons can run. */
    public static Scenario readFlat(Path file) {
        Field root = Yaml.read(file);
        Scenario scenario = read(root, file);
        if (scenario.robots().get(0).spec().body().is3d()) {
            throw root.get("robots").items().get(0).get("model").bad(FLAT_ONLY);
        }
        return scenario;
    }

    public static Scenario read(Field root, Path file) {
        checkFormat(root, "time_limit", "world", "robots", "disturbance", "network");
        List<Field> robots = root.get("robots").items(MAX_ROBOTS);
        if (robots.isEmpty()) {
            throw root.get("robots").bad("add at least one robot");
        }
        WorldReader world = WorldReader.read(root.find("world"), file, robots);
        List<Scenario.Entry> entries = new ArrayList<>();
        for (Field robot : robots) {
            entries.add(entry(robot, world, entries));
        }
        if (world.dimensions() == 3) {
            if (robots.size() > 1) {
                throw robots.get(1).bad("a 3-D world takes one robot");
            }
            disturbed(root).ifPresent(field -> {
                throw field.bad("disturbances are for wheeled robots in 2-D; remove this");
            });
        }
        UnitSlips.log(root, entries.get(0).spec().body());
        List<String> ids = entries.stream().map(entry -> entry.spec().id()).toList();
        return new Scenario(
                String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ""),
                root.find("time_limit")
                        .map(field -> field.between(0.5, MAX_TIME))
                        .orElse(DEFAULT_TIME),
                world.world(),
                world.appearing(),
                entries,
                disturbed(root).map(ScenarioFile::disturbance),
                root.find("network").map(field -> network(field, ids)).orElse(NetworkFaults.NONE),
                world.hidden(),
                world.zones());
    }

    private static Scenario.Entry entry(Field robot, WorldReader world, List<Scenario.Entry> earlier) {
        RobotSpec spec = RobotReader.spec(robot, world.dimensions());
        double[] start = RobotReader.start(robot.get("start"), world.dimensions());
        Goal goal = RobotReader.goal(robot.get("goal"), world.dimensions());
        world.requireClearAtStart(robot.get("start"), spec.body(), start);
        world.requireReachable(robot.get("goal"), spec, goal);
        for (Scenario.Entry other : earlier) {
            if (other.spec().id().equals(spec.id())) {
                throw robot.get("id").bad("another robot has this id; give each its own");
            }
            World theirs = new World(
                    new PlacedBody(other.spec().body()).place(other.start()).parts(), null);
            if (new Proximity(spec.body()).clearance(theirs, start, 1e-6) < 0) {
                throw robot.get("start")
                        .bad("overlaps " + Text.quote(other.spec().id()) + "; move them apart");
            }
        }
        return new Scenario.Entry(
                spec,
                start,
                goal,
                SimulatedLidarReader.read(robot),
                PlaceReader.locatesInScenario(robot),
                MissionReader.via(robot, spec, world));
    }

    static Optional<Field> disturbed(Field root) {
        return root.find("disturbance").filter(section -> !section.keys().isEmpty());
    }

    static Disturbance disturbance(Field field) {
        field.allow("pose_noise", "pose_delay", "pose_dropouts", "motor_lag", "deadband", "wheel_mismatch");
        Optional<Field> noise = field.find("pose_noise").map(inner -> inner.allow("position", "yaw"));
        List<Span> dropouts = field.find("pose_dropouts")
                .map(list -> list.items(1000).stream().map(ScenarioFile::span).toList())
                .orElse(List.of());
        return new Disturbance(
                noise.map(inner -> upTo(inner, "position", 1)).orElse(0.0),
                noise.map(inner -> upTo(inner, "yaw", 1)).orElse(0.0),
                upTo(field, "pose_delay", 2),
                dropouts,
                upTo(field, "motor_lag", 5),
                upTo(field, "deadband", 5),
                field.find("wheel_mismatch")
                        .map(share -> share.between(-0.25, 0.25))
                        .orElse(0.0));
    }

    private static NetworkFaults network(Field field, List<String> ids) {
        field.allow("delay", "loss", "outages", "clock_skew");
        Span delay = field.find("delay").map(ScenarioFile::span).orElse(new Span(0, 0));
        List<NetworkFaults.Outage> outages =
                field.find("outages").map(list -> list.items(1000)).orElse(List.of()).stream()
                        .map(outage -> {
                            double from = outage.allow("robot", "from", "to")
                                    .get("from")
                                    .nonNegative();
                            return new NetworkFaults.Outage(
                                    outage.get("robot").oneOf(ids),
                                    new Span(from, outage.get("to").between(from, 1e8)));
                        })
                        .toList();
        return new NetworkFaults(
                delay.from(), delay.to(), upTo(field, "loss", 1), outages, upTo(field, "clock_skew", 1e9));
    }

    static Span span(Field field) {
        double[] ends = field.numbers(2, 2, "[from, to]");
        if (ends[0] < 0 || ends[1] < ends[0]) {
            throw field.bad("expected [from, to] with 0 <= from <= to");
        }
        return new Span(ends[0], ends[1]);
    }

    private static double upTo(Field parent, String key, double most) {
        return parent.find(key).map(field -> field.between(0, most)).orElse(0.0);
    }
}
