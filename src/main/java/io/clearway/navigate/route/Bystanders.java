package io.clearway.navigate.route;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.motion.NearestContacts;
import java.util.List;

/** The traffic around one node of a band at its time. A band moves its nodes little, so it is seldom looked up again. */
final class Bystanders {
    /** In body radii: how far the node may move before that. */
    private static final double LEEWAY = 1;

    private final Traffic traffic;
    private final double time;
    private final double range;
    private final Box covered = new Box();
    private List<Traffic.Occupancy> present = List.of();

    Bystanders(Traffic traffic, double time, double range) {
        this.traffic = traffic;
        this.time = time;
        this.range = range;
    }

    /** Starts the contacts afresh, with those of a body at the node. */
    void find(PlacedBody body, NearestContacts contacts) {
        contacts.clear(range);
        if (!traffic.isEmpty() && !covers(body.box())) {
            covered.clear().include(body.box()).grow(LEEWAY * body.body().radius());
            present = traffic.near(covered, range);
            present.removeIf(occupancy -> time < occupancy.from() || time > occupancy.to());
        }
        for (int i = 0; i < present.size(); i++) {
            contacts.add(present.get(i).region(), body);
        }
    }

    private boolean covers(Box box) {
        return covered.minX <= box.minX
                && covered.minY <= box.minY
                && covered.maxX >= box.maxX
                && covered.maxY >= box.maxY;
    }
}
