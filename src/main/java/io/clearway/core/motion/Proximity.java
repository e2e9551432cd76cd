package io.clearway.core.motion;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;

/** A body's distance to the world at one pose. */
public final class Proximity {
    private final PlacedBody placed;
    private final Contact contact = new Contact();

    public Proximity(Body body) {
        placed = new PlacedBody(body);
    }

    /** The signed distance to the nearest obstacle, or {@code range} if none is that near. */
    public double clearance(World world, double[] state, double range) {
        place(state);
        return clearance(world, range);
    }

    void place(double[] state) {
        placed.place(state);
    }

    double clearance(World world, double range) {
        double least = range;
        for (int at = world.next(-1, placed.box(), range);
                at >= 0;
                at = world.next(at, placed.box(), Math.max(least, 0))) {
            Convex obstacle = world.obstacleAt(at);
            for (int i = 0; i < placed.size(); i++) {
                double reach = Math.max(least, 0);
                if (placed.part(i).box().near(obstacle.box(), reach)) {
                    least = Math.min(least, placed.part(i).distanceTo(obstacle, reach, contact, null));
                }
            }
        }
        return least;
    }

    /** The body as the last query placed it. */
    public PlacedBody placed() {
        return placed;
    }
}
