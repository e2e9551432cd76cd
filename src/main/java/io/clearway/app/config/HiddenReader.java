package io.clearway.app.config;

import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Gathers the parts of a {@code world} section that no robot is told of. */
final class HiddenReader {
    private static final int MAX_VISITORS = 2000;
    private static final int MAX_WAYPOINTS = 100_000;

    private final boolean all;
    private final boolean flat;
    private final List<Convex> fixed = new ArrayList<>();
    private final List<HiddenWorld.Visitor> visitors = new ArrayList<>();
    private int pieceCount;

    HiddenReader(Field world, int dimensions) {
        flat = dimensions == 2;
        all = says(world);
    }

    private boolean says(Field field) {
        return field.find("hidden").filter(Field::flag).map(this::requireFlat).isPresent();
    }

    private Field requireFlat(Field field) {
        if (!flat) {
            throw field.bad("only a lidar could find this, and lidars are for 2-D worlds; remove it");
        }
        return field;
    }

    /** Takes a map's pieces if they are hidden, and returns whether they were. */
    boolean takesMap(List<Convex> pieces) {
        if (all) {
            fixed.addAll(pieces);
        }
        return all;
    }

    /** Takes an obstacle if it is hidden, and returns whether it was. */
    boolean takes(Field obstacle, List<Convex> pieces, Span stay) {
        Optional<Field> path = obstacle.find("path").map(this::requireFlat);
        if (path.isPresent()) {
            obstacle.find("hidden").filter(flag -> !flag.flag()).ifPresent(flag -> {
                throw flag.bad("an obstacle with a path is always hidden; remove this");
            });
            obstacle.find("appears").or(() -> obstacle.find("vanishes")).ifPresent(time -> {
                throw time.bad("an obstacle with a path exists from its first time to its last; remove this");
            });
            List<HiddenWorld.Waypoint> waypoints = waypoints(path.get());
            Span walk = new Span(
                    waypoints.get(0).time(), waypoints.get(waypoints.size() - 1).time());
            visitors.add(new HiddenWorld.Visitor(pieces, walk, waypoints));
        } else if (!says(obstacle) && !all) {
            return false;
        } else if (stay.from() > 0 || Double.isFinite(stay.to())) {
            visitors.add(new HiddenWorld.Visitor(pieces, stay, List.of()));
        } else {
            fixed.addAll(pieces);
        }
        pieceCount += pieces.size();
        if (pieceCount > WorldReader.MAX_PIECES || visitors.size() > MAX_VISITORS) {
            throw obstacle.bad("past the limits of " + WorldReader.MAX_PIECES + " hidden convex pieces and "
                    + MAX_VISITORS + " hidden obstacles that move, appear or vanish");
        }
        return true;
    }

    private static List<HiddenWorld.Waypoint> waypoints(Field path) {
        List<HiddenWorld.Waypoint> waypoints = new ArrayList<>();
        for (Field item : path.items(MAX_WAYPOINTS)) {
            double[] row = item.numbers(3, 3, "[t, x, y]");
            if (!waypoints.isEmpty()
                    && row[0] <= waypoints.get(waypoints.size() - 1).time()) {
                throw item.bad("each time must be later than the one before");
            }
            waypoints.add(new HiddenWorld.Waypoint(row[0], new Point(row[1], row[2])));
        }
        if (waypoints.size() < 2) {
            throw path.bad("a path needs at least two points, as [[t, x, y], ...]");
        }
        return waypoints;
    }

    HiddenWorld world() {
        return fixed.isEmpty() && visitors.isEmpty()
                ? HiddenWorld.NONE
                : new HiddenWorld(new World(fixed, null), List.copyOf(visitors));
    }
}
