package io.clearway.campaign;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Flaws;
import io.clearway.adapter.sim.NetworkFaults;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.adapter.sim.Span;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Status;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One seeded run: a robot, a course and its faults. The figures here are the envelope that docs/safety.md states. */
record Trial(long seed, Course.Kind kind, Scenario scenario) {
    /** Metres to each side of the body, beyond its margin, in the tightest place on the way. */
    private static final double LEAST_ROOM = 0.025;

    private static final double MOST_ROOM = 0.06;
    // What the robot is not told.
    private static final double BIAS = 0.015;
    private static final double DELAY = 0.1;
    private static final double LAG_FACTOR = 2;
    private static final double SAG = 0.3;
    private static final double SLIP = 0.05;
    private static final double MISMATCH = 0.03;
    private static final double STALL = 0.19;
    /** The least seconds between two stalls. */
    private static final double STALL_SPACING = 1.5;

    private static final double DROPOUT = 1.5;
    private static final double TIME_LIMIT = 120;
    private static final List<Course.Kind> KINDS = List.of(Course.Kind.values());

    /**
     * How a run ended.
     *
     * @param clearance the least that the true body had, by JTS; 0 or less is a contact
     */
    record Result(Trial trial, boolean arrived, double clearance, double seconds, String reason) {
        boolean contact() {
            return clearance <= 0;
        }
    }

    static Trial of(long seed) {
        return of(seed, 0, Severity.MIXED);
    }

    static Trial atTheEdge(long seed) {
        return of(seed, 0, Severity.EDGE);
    }

    static Trial of(long seed, double moreRoom, Severity severity) {
        Random random = Fixtures.random(seed);
        RobotSpec spec = robot(random);
        Course.Kind kind = KINDS.get(Math.floorMod(seed, KINDS.size()));
        double room = severity.or(Math.max(LEAST_ROOM, random.nextDouble(0.01, MOST_ROOM)), LEAST_ROOM);
        Course course = kind.make(random, spec, spec.tuning().margin() + moreRoom + room);
        return new Trial(
                seed,
                kind,
                new Scenario(
                        "trial-" + seed,
                        TIME_LIMIT,
                        course.world(),
                        List.of(),
                        List.of(new Scenario.Entry(spec, State.atRest(course.start()), course.goal())),
                        Optional.of(faults(random, severity)),
                        NetworkFaults.NONE));
    }

    private static RobotSpec robot(Random random) {
        double width = random.nextDouble(0.13, 0.4);
        double speed = random.nextDouble(0.25, Math.min(0.8, 0.1 + 2.5 * width));
        return RobotSpec.withDefaults(
                "r",
                body(random, width / 2, random.nextDouble(0.5, 0.9) * width),
                new Limits(
                        speed,
                        random.nextInt(8) == 0 ? 0 : speed,
                        random.nextDouble(0.4, 1),
                        random.nextDouble(1, 2),
                        random.nextDouble(3, 5)));
    }

    private static Body body(Random random, double half, double front) {
        double back = -random.nextDouble(0.4, 1.3) * front;
        return switch (random.nextInt(6)) {
            case 0 -> new Body(List.of(Shapes.circle(0, 0, half)));
            case 1 -> outline(front + half, 0, back, half, back, -half);
            case 2 -> outline(back, -half, front, -half, front, 0, 0, 0, 0, half, back, half);
            case 3 ->
                outline(
                        back, -half, front, -half, front, -half / 2, 0, -half / 2, 0, half / 2, front, half / 2, front,
                        half, back, half);
            default -> outline(back, -half, front, -half, front, half, back, half);
        };
    }

    private static Body outline(double... xy) {
        return new Body(Shapes.outline(Point.listOf(Stream.iterate(0, i -> i < xy.length, i -> i + 2)
                .map(i -> new double[] {xy[i], xy[i + 1]})
                .toList())));
    }

    /** To add a fault, give {@link Flaws} a component and draw it here, after the others so that they keep their values. */
    private static Disturbance faults(Random random, Severity severity) {
        double bias = severity.upTo(random, BIAS);
        double direction = random.nextDouble(2 * Math.PI);
        double dropoutAt = random.nextDouble(1, 8);
        return new Disturbance(
                random.nextDouble(0.001, 0.005),
                random.nextDouble(0.003, 0.015),
                random.nextDouble(0.1),
                List.of(new Span(dropoutAt, dropoutAt + severity.upTo(random, DROPOUT))),
                random.nextDouble(0.05, 0.15),
                severity.upTo(random, 0.04),
                random.nextDouble(-MISMATCH, MISMATCH),
                random.nextInt(4) > 0,
                new Flaws(
                        new Point(bias * Math.cos(direction), bias * Math.sin(direction)),
                        severity.upTo(random, DELAY),
                        1 + severity.upTo(random, LAG_FACTOR - 1),
                        severity.upTo(random, SAG),
                        severity.upTo(random, SLIP),
                        stalls(random, severity.upTo(random, STALL))));
    }

    private static List<Span> stalls(Random random, double length) {
        List<Span> stalls = new ArrayList<>();
        for (double at = random.nextDouble(0.5, 3);
                at < TIME_LIMIT;
                at += length + random.nextDouble(1, 2) * STALL_SPACING) {
            stalls.add(new Span(at, at + length));
        }
        return length > 0 ? stalls : List.of();
    }

    /** Arrived means that the robot says so, and is truly within its tolerance plus the bias, which it cannot know. */
    Result run(UnaryOperator<RobotSetup> amend, BiConsumer<Double, Event> events) {
        try (Simulation simulation = new Simulation(scenario, seed, events, amend)) {
            Recording recording = simulation.run(progress -> {});
            Track track = recording.tracks().get(0);
            Status status = simulation.robot(0).supervisor().status();
            Point bias = scenario.disturbance().orElseThrow().flaws().poseBias();
            double miss = track.entry().goal().distanceFrom(track.state(track.size() - 1));
            boolean near = miss <= track.entry().spec().tolerance().position() + Math.hypot(bias.x(), bias.y());
            boolean saysSo = status.outcome()
                    .filter(event -> event.type() == Event.Type.ARRIVED)
                    .isPresent();
            return new Result(
                    this,
                    saysSo && near,
                    new Judge(
                                    scenario.hidden().addedTo(scenario.world(), 0),
                                    track.entry().spec().body())
                            .leastClearance(track),
                    recording.time(),
                    saysSo ? "" : status.outcome().map(Event::reason).orElse("out of time: " + status.reason()));
        }
    }
}
