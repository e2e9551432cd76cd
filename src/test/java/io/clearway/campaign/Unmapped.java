package io.clearway.campaign;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.scan.LidarSettings;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** A trial whose obstacles are hidden, for a robot with a faulty lidar. The figures are the envelope that docs/safety.md states. */
final class Unmapped {
    /** Metres more to each side of the body, as sensed surfaces are padded and blurred. */
    private static final double MORE_ROOM = 0.025;

    private static final double NOISE = 0.015;
    private static final double LOSS = 0.1;
    /** Seconds for which the lidar is silent, and later blind. */
    private static final double OUTAGE = 2;

    private Unmapped() {}

    static Trial of(long seed) {
        Trial mapped = Trial.of(seed, MORE_ROOM, Severity.MIXED);
        Scenario scenario = mapped.scenario();
        Scenario.Entry robot = scenario.robots().get(0);
        return new Trial(
                seed,
                mapped.kind(),
                new Scenario(
                        scenario.name(),
                        scenario.timeLimit(),
                        new World(List.of(), scenario.world().bounds()),
                        List.of(),
                        List.of(new Scenario.Entry(
                                robot.spec(), robot.start(), robot.goal(), Optional.of(lidar(Fixtures.random(~seed))))),
                        scenario.disturbance(),
                        scenario.network(),
                        new HiddenWorld(new World(scenario.world().obstacles(), null), List.of()),
                        scenario.zones()));
    }

    private static SimulatedLidar.Model lidar(Random random) {
        boolean allRound = random.nextInt(4) > 0;
        LidarSettings settings = new LidarSettings(
                new Pose(-0.01, 0, allRound ? random.nextDouble(-Math.PI, Math.PI) : 0),
                allRound ? LidarSettings.FULL_TURN : 1.5 * Math.PI,
                random.nextInt(360, 500),
                0.02,
                random.nextDouble(3, 12),
                random.nextDouble(5.5, 12),
                random.nextDouble(0.003, NOISE));
        return new SimulatedLidar.Model(
                settings, Severity.MIXED.upTo(random, LOSS), outage(random, 0), outage(random, 4));
    }

    private static List<Span> outage(Random random, double after) {
        double at = after + random.nextDouble(6);
        return List.of(new Span(at, at + Severity.MIXED.upTo(random, OUTAGE)));
    }
}
