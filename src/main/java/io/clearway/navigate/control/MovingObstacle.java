package io.clearway.navigate.control;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.model.State;
import io.clearway.core.motion.NearestContacts;
import java.util.List;

/**
 * A peer's footprint along its predicted trajectory. Made on any thread, then used by the control thread alone.
 *
 * @param placed scratch space for the peer's body, which successive trajectories may share
 * @param poses x, y and a continuous yaw, {@code dt} apart from time {@code start}
 */
public record MovingObstacle(PlacedBody placed, double radius, List<double[]> poses, double start, double dt) {

    void addContacts(double time, PlacedBody body, double range, NearestContacts contacts) {
        double steps = State.clamp((time - start) / dt, 0, poses.size() - 1);
        double[] a = poses.get((int) steps);
        double[] b = poses.get((int) Math.ceil(steps));
        double share = steps - (int) steps;
        double x = a[0] + share * (b[0] - a[0]);
        double y = a[1] + share * (b[1] - a[1]);
        Box box = body.box();
        double reach = radius + range;
        if (x + reach >= box.minX && x - reach <= box.maxX && y + reach >= box.minY && y - reach <= box.maxY) {
            placed.place(x, y, 0, a[2] + share * (b[2] - a[2]), 0);
            for (int part = 0; part < placed.size(); part++) {
                contacts.add(placed.part(part), body);
            }
        }
    }
}
