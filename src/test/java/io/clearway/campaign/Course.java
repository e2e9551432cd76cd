package io.clearway.campaign;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** A world with a start and a goal. Each is built around a way that leaves a given room, so no planner has to vouch for it. */
record Course(World world, Pose start, Goal goal) {
    /** The kinds of world. To add one, add a constant. */
    enum Kind {
        /** A wall with a door, and often a nearer gap that the body barely fits. */
        DOOR,
        /** A corridor with a right-angled bend. */
        BEND,
        /** Boxes and posts on both sides of a crooked lane. */
        CLUTTER,
        /** A goal with the nose at a wall, often in a bay. */
        DOCK;

        /** Makes a course whose way leaves {@code room} metres to each side of the body. */
        Course make(Random random, RobotSpec spec, double room) {
            return switch (this) {
                case DOOR -> door(random, spec, room);
                case BEND -> bend(random, spec, room);
                case CLUTTER -> clutter(random, spec, room);
                case DOCK -> dock(random, spec, room);
            };
        }
    }

    /** In body radii: the side of a world. */
    private static final double SIDE = 10;

    private static Course door(Random random, RobotSpec spec, double room) {
        double side = SIDE * spec.radius();
        double thickness = random.nextDouble(0.02, 1.5 * spec.radius());
        double gap = spec.body().width() + 2 * room;
        double middle = random.nextDouble(0.25, 0.35) * side;
        double decoy = random.nextBoolean()
                ? spec.body().width() + 2 * (spec.tuning().margin() + random.nextDouble(0.006, 0.014))
                : 0;
        double left = (side - thickness) / 2;
        return new Course(
                square(
                        side,
                        List.of(
                                block(left, left + thickness, 0, middle - gap / 2),
                                block(left, left + thickness, middle + gap / 2, 0.7 * side - decoy / 2),
                                block(left, left + thickness, 0.7 * side + decoy / 2, side))),
                new Pose(0.18 * side, random.nextDouble(0.3, 0.75) * side, random.nextDouble(-Math.PI, Math.PI)),
                Goal.at(0.82 * side, random.nextDouble(0.3, 0.75) * side));
    }

    private static Course bend(Random random, RobotSpec spec, double room) {
        double width = 2 * (spec.radius() + room);
        double side = width + 0.6 * SIDE * spec.radius();
        return new Course(
                square(side, List.of(block(0, side - width, width, side))),
                new Pose(width / 2, width / 2, random.nextDouble(-Math.PI, Math.PI)),
                Goal.at(side - width / 2, side - width / 2));
    }

    private static Course clutter(Random random, RobotSpec spec, double room) {
        double radius = spec.radius();
        double side = SIDE * radius;
        List<Point> lane = DoubleStream.of(0.18, 0.5, 0.82)
                .mapToObj(share -> new Point(share * side, random.nextDouble(0.2, 0.8) * side))
                .toList();
        Geometry line = Fixtures.JTS.createLineString(
                lane.stream().map(at -> new Coordinate(at.x(), at.y())).toArray(Coordinate[]::new));
        List<Convex> obstacles = Stream.generate(() -> random.nextBoolean()
                        ? Fixtures.box(
                                random.nextDouble(side),
                                random.nextDouble(side),
                                random.nextDouble(0.1, 3) * radius,
                                random.nextDouble(0.1, 1) * radius,
                                random.nextDouble(Math.PI))
                        : Shapes.circle(
                                random.nextDouble(side),
                                random.nextDouble(side),
                                random.nextDouble(0.05, 0.7) * radius))
                .limit(30)
                .filter(shape -> Fixtures.core(shape).distance(line) - shape.radius() > radius + room)
                .toList();
        return new Course(
                square(side, obstacles),
                new Pose(lane.get(0).x(), lane.get(0).y(), random.nextDouble(-Math.PI, Math.PI)),
                Goal.at(lane.get(2).x(), lane.get(2).y()));
    }

    private static Course dock(Random random, RobotSpec spec, double room) {
        double side = SIDE * spec.radius();
        double y = side / 2;
        List<Convex> bay = new ArrayList<>();
        if (random.nextBoolean()) {
            double mouth = side - 2 * spec.radius();
            bay.add(block(mouth, side, y + reach(spec, 0, 1) + room, side));
            bay.add(block(mouth, side, 0, y - reach(spec, 0, -1) - room));
        }
        return new Course(
                square(side, bay),
                new Pose(0.18 * side, random.nextDouble(0.25, 0.75) * side, random.nextDouble(-Math.PI, Math.PI)),
                new Goal(side - reach(spec, 1, 0) - room, y, 0, 0));
    }

    /** How far the body reaches in a direction. */
    private static double reach(RobotSpec spec, double x, double y) {
        return spec.body().parts().stream()
                .flatMapToDouble(part ->
                        IntStream.range(0, part.size()).mapToDouble(i -> x * part.x(i) + y * part.y(i) + part.radius()))
                .max()
                .orElseThrow();
    }

    private static Convex block(double left, double right, double bottom, double top) {
        return Fixtures.box((left + right) / 2, (bottom + top) / 2, right - left, top - bottom, 0);
    }

    private static World square(double side, List<Convex> obstacles) {
        return new World(obstacles, new Box().include(0, 0, 0).include(side, side, 0));
    }
}
