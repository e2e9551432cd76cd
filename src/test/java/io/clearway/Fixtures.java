package io.clearway;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Robots, worlds and an independent measure of distance that many tests share. */
public final class Fixtures {
    public static final GeometryFactory JTS = new GeometryFactory();
    public static final Limits ROVER_LIMITS = new Limits(0.6, 0.6, 0.8, 1.5, 4);
    public static final Body ROVER_BODY = new Body(List.of(box(0, 0, 0.3, 0.24, 0)));
    public static final Body U_BODY = new Body(Shapes.outline(Point.listOf(List.of(new double[][] {
        {-0.15, -0.2}, {0.3, -0.2}, {0.3, -0.11}, {0, -0.11}, {0, 0.11}, {0.3, 0.11}, {0.3, 0.2}, {-0.15, 0.2}
    }))));
    public static final List<Body> BODIES = List.of(
            ROVER_BODY,
            U_BODY,
            new Body(List.of(Shapes.circle(0, 0, 0.17))),
            new Body(List.of(box(0.12, 0, 0.7, 0.3, 0))));

    private Fixtures() {}

    /** Nearby seeds give java.util.Random similar first values, so they are mixed first. */
    public static Random random(long seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    public static RobotSpec rover(String id) {
        return RobotSpec.withDefaults(id, ROVER_BODY, ROVER_LIMITS);
    }

    public static Convex box(double x, double y, double length, double width, double yaw) {
        return Shapes.box(new double[] {x, y}, new double[] {length, width}, yaw);
    }

    /** A room of 6 by 4 metres. */
    public static World room(Convex... obstacles) {
        return new World(List.of(obstacles), new Box().include(0, 0, 0).include(6, 4, 0));
    }

    /** The room, with a wall across its middle and a door in that. */
    public static World door(double gap, double thickness, double tilt) {
        double out = gap / 2 + 3;
        return room(
                box(3 - out * Math.sin(tilt), 2 + out * Math.cos(tilt), thickness, 6, tilt),
                box(3 + out * Math.sin(tilt), 2 - out * Math.cos(tilt), thickness, 6, tilt));
    }

    public static World clutter(Random random) {
        return room(Stream.generate(() -> random.nextBoolean()
                        ? box(
                                random.nextDouble(6),
                                random.nextDouble(4),
                                random.nextDouble(0.005, 1.2),
                                random.nextDouble(0.005, 0.5),
                                random.nextDouble(3))
                        : Shapes.circle(random.nextDouble(6), random.nextDouble(4), random.nextDouble(0.02, 0.3)))
                .limit(12)
                .toArray(Convex[]::new));
    }

    public static RobotSpec anyRobot(Random random) {
        double speed = random.nextDouble(0.3, 1.5);
        return RobotSpec.withDefaults(
                "any",
                BODIES.get(random.nextInt(BODIES.size())),
                new Limits(
                        speed,
                        random.nextInt(4) == 0 ? 0 : speed,
                        random.nextDouble(0.3, 2),
                        random.nextDouble(0.5, 2.5),
                        random.nextBoolean() ? random.nextDouble(1, 6) : Double.POSITIVE_INFINITY));
    }

    public static double[] freePose(Random random, World world, Body body, double clearance) {
        return Stream.generate(
                        () -> State.atRest(random.nextDouble(6), random.nextDouble(4), random.nextDouble(-3.1, 3.1)))
                .filter(pose -> new Proximity(body).clearance(world, pose, 1) > clearance)
                .findFirst()
                .orElseThrow();
    }

    public static Scenario alone(RobotSpec spec, World world, double[] start, Goal goal) {
        return Scenario.of("test", 90, world, List.of(new Scenario.Entry(spec, start, goal)));
    }

    public static Recording run(Scenario scenario) {
        try (Simulation simulation = new Simulation(scenario, 1, (time, event) -> {})) {
            return simulation.run(recording -> {});
        }
    }

    /**
     * Asserts that some round of equal work allocates nothing. The JVM itself makes a class's string constants, once, on
     * whichever thread has the class compiled; what the code allocates would show in every round.
     */
    public static void assertAllocatesNothing(Callable<Long> round) throws Exception {
        List<Long> bytes = new ArrayList<>();
        while (bytes.size() < 10 && !bytes.contains(0L)) {
            bytes.add(round.call());
        }
        assertThat(bytes).contains(0L);
    }

    /** A shape without its rounding, as JTS sees it. */
    public static Geometry core(Convex shape) {
        return JTS.createMultiPointFromCoords(IntStream.range(0, shape.size())
                        .mapToObj(i -> new Coordinate(shape.x(i), shape.y(i)))
                        .toArray(Coordinate[]::new))
                .convexHull();
    }

    /** The distance by JTS, which is 0 or less on contact. */
    public static double distance(Convex a, Convex b) {
        return core(a).distance(core(b)) - a.radius() - b.radius();
    }

    /** A body's clearance by JTS, as far as 0.1 m. */
    public static double clearance(World world, Body body, double[] state) {
        return body.at(state[X], state[Y], state[YAW]).stream()
                .flatMapToDouble(
                        part -> world.near(part.box(), 0.1).stream().mapToDouble(obstacle -> distance(part, obstacle)))
                .min()
                .orElse(0.1);
    }
}
