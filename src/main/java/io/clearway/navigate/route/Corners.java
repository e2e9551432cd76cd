package io.clearway.navigate.route;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import java.util.stream.Stream;

/**
 * How near each corner of a body passes the world's corners between two poses. Clearance dips sharply there, as when a
 * tail swings past a door's jamb, and a look at a few poses on the way would miss it.
 */
final class Corners {
    /** Hears of a corner's closest pass. */
    interface Listener {
        /** The share says how far from the first pose to the second it happens. */
        void passes(Contact contact, double share);
    }

    private final Box swept = new Box();
    private final Contact[] nearest;
    private final double[] shares;

    Corners(PlacedBody body) {
        int count = body.parts().stream().mapToInt(Convex::size).sum();
        nearest = Stream.generate(Contact::new).limit(count).toArray(Contact[]::new);
        shares = new double[count];
    }

    /** Reports the passes within {@code range}, with each corner on an arc through the turn between the poses. */
    void find(World world, PlacedBody from, PlacedBody to, double turn, double range, Listener listener) {
        for (Contact contact : nearest) {
            contact.distance = range;
        }
        swept.clear().include(from.box()).include(to.box());
        for (int at = world.next(-1, swept, range); at >= 0; at = world.next(at, swept, range)) {
            Convex obstacle = world.obstacleAt(at);
            for (int tip = 0; tip < obstacle.size(); tip++) {
                if (isNear(obstacle, tip, range + obstacle.radius())) {
                    int corner = 0;
                    for (int part = 0; part < from.size(); part++) {
                        for (int vertex = 0; vertex < from.part(part).size(); vertex++) {
                            offer(corner++, from.part(part), to.part(part), vertex, turn, obstacle, tip);
                        }
                    }
                }
            }
        }
        for (int corner = 0; corner < nearest.length; corner++) {
            if (nearest[corner].distance < range) {
                listener.passes(nearest[corner], shares[corner]);
            }
        }
    }

    private boolean isNear(Convex obstacle, int tip, double range) {
        return obstacle.x(tip) + range >= swept.minX
                && obstacle.x(tip) - range <= swept.maxX
                && obstacle.y(tip) + range >= swept.minY
                && obstacle.y(tip) - range <= swept.maxY;
    }

    private void offer(int corner, Convex from, Convex to, int vertex, double turn, Convex obstacle, int tip) {
        double dx = to.x(vertex) - from.x(vertex);
        double dy = to.y(vertex) - from.y(vertex);
        double dz = to.z(vertex) - from.z(vertex);
        double nx = from.x(vertex) - obstacle.x(tip);
        double ny = from.y(vertex) - obstacle.y(tip);
        double nz = from.z(vertex) - obstacle.z(tip);
        double share =
                State.clamp(-(nx * dx + ny * dy + nz * dz) / (dx * dx + dy * dy + dz * dz + Double.MIN_NORMAL), 0, 1);
        double bow = share * (1 - share) * turn / 2;
        nx += share * dx + bow * dy;
        ny += share * dy - bow * dx;
        nz += share * dz;
        double rounding = from.radius() + obstacle.radius();
        Contact contact = nearest[corner];
        double squared = nx * nx + ny * ny + nz * nz;
        if (squared > 0 && squared < (contact.distance + rounding) * (contact.distance + rounding)) {
            double apart = Math.sqrt(squared);
            contact.distance = apart - rounding;
            contact.nx = nx / apart;
            contact.ny = ny / apart;
            contact.nz = nz / apart;
            contact.px = obstacle.x(tip) + nx;
            contact.py = obstacle.y(tip) + ny;
            contact.pz = obstacle.z(tip) + nz;
            shares[corner] = share;
        }
    }
}
