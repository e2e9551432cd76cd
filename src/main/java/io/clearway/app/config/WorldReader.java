package io.clearway.app.config;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Field;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.input.Text;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.route.EndPose;
import io.clearway.robot.setup.Zones;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@code world} section of a scenario or a robot config. */
record WorldReader(World world, List<Scenario.Appearing> appearing, HiddenWorld hidden, Zones zones, int dimensions) {
    private static final Logger LOG = LoggerFactory.getLogger(WorldReader.class);
    static final int MAX_PIECES = 100_000;
    private static final int MAX_APPEARING = 500;

    /** @param robots the first decides the world's dimensions if no bounds do, and the map is free where they start */
    static WorldReader read(Optional<Field> section, Path file, List<Field> robots) {
        boolean spatial = RobotReader.is3d(robots.get(0));
        if (section.isEmpty()) {
            return new WorldReader(
                    new World(List.of(), null), List.of(), HiddenWorld.NONE, Zones.NONE, spatial ? 3 : 2);
        }
        Field world = section.get().allow("bounds", "map", "obstacles", "hidden", ZoneReader.KEEP_OUT, ZoneReader.SLOW);
        Box bounds = world.find("bounds").map(WorldReader::bounds).orElse(null);
        int dimensions = bounds == null ? (spatial ? 3 : 2) : bounds.depth() > 0 ? 3 : 2;
        HiddenReader hidden = new HiddenReader(world, dimensions);
        List<Convex> fixed = new ArrayList<>();
        world.find("map").ifPresent(map -> {
            if (dimensions == 3) {
                throw map.bad("a map is flat, and this world is 3-D");
            }
            List<Convex> cells = RosMap.read(
                    beside(file, map),
                    robots.stream().flatMap(robot -> atStart(robot).stream()).toList());
            if (!hidden.takesMap(cells)) {
                fixed.addAll(cells);
            }
        });
        List<Scenario.Appearing> appearing = new ArrayList<>();
        for (Field obstacle :
                world.find("obstacles").map(list -> list.items(MAX_PIECES)).orElse(List.of())) {
            List<Convex> pieces = ShapeFormat.read(obstacle, dimensions, "appears", "vanishes", "hidden", "path");
            double time = obstacle.find("appears").map(Field::nonNegative).orElse(0.0);
            double until = obstacle.find("vanishes").map(Field::positive).orElse(Double.POSITIVE_INFINITY);
            if (until <= time) {
                throw obstacle.get("vanishes").bad("must be later than 'appears'");
            }
            if (hidden.takes(obstacle, pieces, new Span(time, until))) {
                continue;
            }
            if (time > 0 || Double.isFinite(until)) {
                appearing.add(new Scenario.Appearing(time, until, pieces));
            } else {
                fixed.addAll(pieces);
            }
            if (fixed.size() > MAX_PIECES || appearing.size() > MAX_APPEARING) {
                throw obstacle.bad("past the limits of " + MAX_PIECES + " convex pieces and " + MAX_APPEARING
                        + " obstacles that appear or vanish");
            }
        }
        Zones zones = ZoneReader.read(world, file, dimensions, warning -> LOG.warn("{}", warning));
        return new WorldReader(new World(fixed, bounds), appearing, hidden.world(), zones, dimensions);
    }

    private static List<Convex> atStart(Field robot) {
        return robot.find("start")
                .map(field -> RobotReader.start(field, 2))
                .map(start -> RobotReader.spec(robot, 2).body().at(start[X], start[Y], start[YAW]))
                .orElse(List.of());
    }

    private static Box bounds(Field field) {
        List<Field> corners = field.items();
        if (corners.size() != 2) {
            throw field.bad("expected [low corner, high corner]");
        }
        double[] low = corners.get(0).numbers(2, 3, "[x, y] or [x, y, z]");
        double[] high = ShapeFormat.point(corners.get(1), low.length);
        if (IntStream.range(0, low.length).anyMatch(axis -> low[axis] + 1e-3 > high[axis])) {
            throw field.bad("the first corner must be below the second on every axis");
        }
        return new Box()
                .include(low[0], low[1], low.length == 3 ? low[2] : 0)
                .include(high[0], high[1], low.length == 3 ? high[2] : 0);
    }

    /** An existing file that a field names, relative to the file that the field is in. */
    static Path beside(Path file, Field name) {
        try {
            Path typed = file.resolveSibling(name.text());
            Path found = Files.exists(typed)
                    ? typed
                    : file.resolveSibling(name.text().replace('\\', '/'));
            if (!Files.exists(found)) {
                throw name.bad("there is no file " + Text.oneLine(typed.toString()) + "; " + remedy(file, name.text()));
            }
            return found;
        } catch (InvalidPathException e) {
            throw name.bad("not a path that this system can open: " + e.getReason());
        }
    }

    /** Map savers write the path as it was on their own machine. */
    private static String remedy(Path file, String typed) {
        String last = typed.substring(Math.max(typed.lastIndexOf('/'), typed.lastIndexOf('\\')) + 1);
        return Files.isRegularFile(file.resolveSibling(last))
                ? "for the one beside this file, write " + Text.quote(last)
                : "the path is relative to this file";
    }

    /** Refuses a start at which a body overlaps anything, hidden or not. */
    void requireClearAtStart(Field field, Body body, double[] state) {
        requireClear(field, body, state);
        if (new Proximity(body).clearance(hidden.addedTo(world, 0), state, 1e-6) < 0) {
            throw field.bad("the robot would be inside a hidden obstacle here; move it to free space");
        }
    }

    /** Refuses a pose at which a body overlaps the world. */
    void requireClear(Field field, Body body, double[] state) {
        if (new Proximity(body).clearance(world, state, 1e-6) < 0 || !inExtent(state)) {
            throw field.bad("the robot would be inside an obstacle or outside the world here; move it to free space");
        }
        if (new Proximity(body).clearance(new World(zones.keepOut(), null), state, 1e-6) < 0) {
            throw field.bad("the robot would be in a keep-out zone here; move it out");
        }
    }

    /** Refuses a goal that is inside something, unless the body fits at a pose within the tolerance. */
    void requireReachable(Field field, RobotSpec spec, Goal goal) {
        double[] state = {goal.x(), goal.y(), goal.z(), goal.yaw(), 0};
        if (inExtent(state) && EndPose.exists(spec, world, goal)) {
            return;
        }
        if (goal.hasYaw()) {
            requireClear(field, spec.body(), state);
        } else {
            requireFree(field, spec.body(), state);
        }
    }

    /** Refuses a position that is inside an obstacle, unless the body is hollow there and could close around it. */
    private void requireFree(Field field, Body body, double[] state) {
        boolean covered = body.parts().stream().anyMatch(part -> part.distanceToPoint(0, 0, 0) <= 0);
        boolean inside = world.near(new Box().include(state[X], state[Y], state[Z]), 0).stream()
                .anyMatch(obstacle -> obstacle.distanceToPoint(state[X], state[Y], state[Z]) < 0);
        if ((inside && covered) || !inExtent(state)) {
            throw field.bad("this is inside an obstacle or outside the world; move it to free space");
        }
    }

    private boolean inExtent(double[] state) {
        return world.bounds() == null || world.extent().near(new Box().include(state[X], state[Y], state[Z]), 0);
    }
}
