package io.clearway.navigate.route;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.PlacedBody;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * When poses are free of traffic, for one search. That asks about the same ground again and again, so each cell keeps
 * its occupancies in order of time, with their distances: most are then settled without a look at their shape.
 */
final class Timetable {
    /** A span of time in which a pose is free. */
    record Window(double from, double to) {}

    private record Visit(Traffic.Occupancy occupancy, double distance) {}

    /** In body radii. Smaller cells settle more by distance alone, but there are more of them to fill. */
    private static final double CELL = 0.7;

    private static final List<Window> ALWAYS = List.of(new Window(0, Double.POSITIVE_INFINITY));
    private static final Comparator<Visit> BY_TIME = (a, b) -> Double.compare(a.occupancy.from(), b.occupancy.from());

    private final Traffic traffic;
    private final double cell;
    /** The radii of discs about the axle: one that holds the body, and one that the body holds. */
    private final double outer;

    private final double inner;
    private final CellMap<Visit[]> cells = new CellMap<>();

    Timetable(Traffic traffic, Body body) {
        this.traffic = traffic;
        outer = body.radius();
        inner = body.parts().stream()
                .mapToDouble(part -> -part.distanceToPoint(0, 0, 0))
                .filter(depth -> depth >= 0)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        cell = CELL * outer;
    }

    /** The windows that are open at some time from {@code earliest} to {@code latest}. Only their starts before that are rough. */
    List<Window> windows(PlacedBody body, double earliest, double latest) {
        if (traffic.isEmpty()) {
            return ALWAYS;
        }
        Frame at = body.frame();
        long column = Math.round(at.x / cell);
        long row = Math.round(at.y / cell);
        double dx = at.x - column * cell;
        double dy = at.y - row * cell;
        double offset = Math.sqrt(dx * dx + dy * dy);
        List<Window> windows = new ArrayList<>(2);
        double free = 0;
        for (Visit visit : visitsOf(column, row)) {
            Traffic.Occupancy occupancy = visit.occupancy;
            if (occupancy.to() > free
                    && occupancy.to() >= earliest
                    && visit.distance - offset < outer
                    && (visit.distance + offset < inner || touches(body, occupancy))) {
                if (occupancy.from() > free) {
                    windows.add(new Window(free, occupancy.from()));
                }
                free = occupancy.to();
                if (free > latest) {
                    return windows;
                }
            }
        }
        if (free < Double.POSITIVE_INFINITY) {
            windows.add(new Window(free, Double.POSITIVE_INFINITY));
        }
        return windows;
    }

    /** Whether a peer comes to stay where the body would be, at any heading and anywhere within {@code slop} of a point. */
    boolean takenForGood(double x, double y, double slop) {
        return traffic.near(new Box().include(x, y, 0), outer).stream()
                .anyMatch(occupancy -> occupancy.to() == Double.POSITIVE_INFINITY
                        && occupancy.region().distanceToPoint(x, y, 0) + slop < inner);
    }

    private boolean touches(PlacedBody body, Traffic.Occupancy occupancy) {
        if (!body.box().near(occupancy.region().box(), 0)) {
            return false;
        }
        double distance = occupancy.region().distanceToPoint(body.frame().x, body.frame().y, 0);
        return distance < outer && (distance < inner || occupancy.overlaps(body));
    }

    private Visit[] visitsOf(long column, long row) {
        long key = column * 1_000_000_007L + row;
        Visit[] visits = cells.get(key);
        if (visits == null) {
            visits = visits(column * cell, row * cell);
            cells.put(key, visits);
        }
        return visits;
    }

    private Visit[] visits(double x, double y) {
        List<Visit> visits = new ArrayList<>();
        for (Traffic.Occupancy occupancy : traffic.near(new Box().include(x, y, 0), outer + cell / 2)) {
            visits.add(new Visit(occupancy, occupancy.region().distanceToPoint(x, y, 0)));
        }
        visits.sort(BY_TIME);
        return visits.toArray(new Visit[0]);
    }
}
