package io.clearway.adapter.sim;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.World;
import java.util.List;

/**
 * What is in a scenario's world and no robot is told of.
 *
 * @param fixed what is there all the time
 * @param visitors what comes, goes or moves
 */
public record HiddenWorld(World fixed, List<Visitor> visitors) {
    public static final HiddenWorld NONE = new HiddenWorld(new World(List.of(), null), List.of());

    /** The place to which a shape has been shifted at a time. */
    public record Waypoint(double time, Point shift) {}

    /** A shape that is there for a while. Its path is in order of time, and empty if it stands still. */
    public record Visitor(List<Convex> pieces, Span stay, List<Waypoint> path) {
        public Point shiftAt(double time) {
            if (path.isEmpty()) {
                return new Point(0, 0);
            }
            int low = 0;
            for (int high = path.size() - 1; high - low > 1; ) {
                int middle = (low + high) / 2;
                if (path.get(middle).time <= time) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            Waypoint a = path.get(low);
            Waypoint b = path.get(low + 1);
            double share = (time - a.time) / (b.time - a.time);
            return new Point(
                    a.shift.x() + share * (b.shift.x() - a.shift.x()),
                    a.shift.y() + share * (b.shift.y() - a.shift.y()));
        }

        public List<Convex> at(double time) {
            Point shift = shiftAt(time);
            Frame frame = new Frame().set(shift.x(), shift.y(), 0, 0, 0);
            return pieces.stream()
                    .map(piece -> {
                        Convex moved = piece.copy();
                        moved.place(piece, frame);
                        return moved;
                    })
                    .toList();
        }
    }

    public boolean isEmpty() {
        return visitors.isEmpty() && fixed.obstacles().isEmpty();
    }

    /** The visitors that are there at a time, each where it then is. */
    public List<Convex> visitorsAt(double time) {
        return visitors.stream()
                .filter(visitor -> visitor.stay.contains(time))
                .flatMap(visitor -> visitor.at(time).stream())
                .toList();
    }

    /** A world with all of this in it, as it is at a time. */
    public World addedTo(World known, double time) {
        return known.withLayers(fixed.layers()).with(visitorsAt(time));
    }
}
