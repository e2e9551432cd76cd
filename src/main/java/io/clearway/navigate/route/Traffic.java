package io.clearway.navigate.route;

import static java.util.Objects.requireNonNull;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Route;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Regions that other robots will occupy, each for a span of route time. */
public final class Traffic {
    public static final Traffic NONE = new Traffic(List.of());

    public record Occupancy(Polygon region, double from, double to) {
        boolean overlaps(PlacedBody body) {
            Contact contact = new Contact();
            for (int part = 0; part < body.size(); part++) {
                if (body.part(part).distanceTo(region, 0, contact, null) < 0) {
                    return true;
                }
            }
            return false;
        }
    }

    /** Seconds at each end of an occupancy that a smoothed route may use: they are spare time, not the peer's own. */
    private static final double BORROWED_TIME = 0.25;

    private final List<Occupancy> all;
    private final World regions;
    /** By the place of its region in that world. */
    private final @Nullable Occupancy[] occupancies;

    public Traffic(List<Occupancy> all) {
        IdentityHashMap<Convex, Occupancy> byRegion = new IdentityHashMap<>();
        all.forEach(occupancy -> byRegion.put(occupancy.region, occupancy));
        this.all = List.copyOf(all);
        regions = new World(all.stream().map(Occupancy::region).toList(), null);
        // A tree of n leaves has fewer than 2n nodes.
        occupancies = new Occupancy[2 * all.size()];
        Box everywhere = regions.extent();
        for (int at = regions.next(-1, everywhere, 0); at >= 0; at = regions.next(at, everywhere, 0)) {
            occupancies[at] = byRegion.get(regions.obstacleAt(at));
        }
    }

    /** The same traffic, for a route that begins so many seconds later. */
    Traffic after(double seconds) {
        return seconds == 0 || isEmpty()
                ? this
                : new Traffic(all.stream()
                        .filter(occupancy -> occupancy.to >= seconds)
                        .map(occupancy ->
                                new Occupancy(occupancy.region, occupancy.from - seconds, occupancy.to - seconds))
                        .toList());
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    List<Occupancy> near(Box box, double range) {
        List<Occupancy> near = new ArrayList<>();
        for (int at = regions.next(-1, box, range); at >= 0; at = regions.next(at, box, range)) {
            near.add(requireNonNull(occupancies[at]));
        }
        return near;
    }

    /** Whether a body on a route, and then at rest, keeps out of the traffic, but for a little of its spare time. */
    boolean admits(Body body, Route route) {
        PlacedBody placed = new PlacedBody(body);
        return isEmpty()
                || IntStream.range(0, route.size())
                        .noneMatch(node -> touches(
                                placed.place(route.state(node)),
                                route.time(node) + BORROWED_TIME,
                                node == route.size() - 1
                                        ? Double.POSITIVE_INFINITY
                                        : route.time(node) - BORROWED_TIME));
    }

    private boolean touches(PlacedBody body, double from, double to) {
        return near(body.box(), 0).stream()
                .anyMatch(occupancy -> occupancy.from <= to && occupancy.to >= from && occupancy.overlaps(body));
    }
}
