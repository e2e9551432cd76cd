package io.clearway.navigate.dodge;

import io.clearway.core.motion.Mover;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How much each mover's velocity has just changed. A track lags a turn, so one that is changing is not yet right. */
final class Steadiness {
    /** Seconds in which a change is forgotten by e: about the time that a track takes to settle after a turn. */
    private static final double SETTLING = 0.25;

    private record Velocity(double x, double y) {}

    private Map<Integer, Velocity> usual = Map.of();
    private double time;

    /** For each mover, the metres a second between its velocity and its recent mean. */
    double[] changes(List<Mover> movers, double now) {
        double kept = Math.exp(-Math.max(0, now - time) / SETTLING);
        Map<Integer, Velocity> next = new HashMap<>();
        double[] changes = new double[movers.size()];
        for (int i = 0; i < changes.length; i++) {
            Mover mover = movers.get(i);
            Velocity before = usual.getOrDefault(mover.id(), new Velocity(mover.vx(), mover.vy()));
            double dx = kept * (before.x - mover.vx());
            double dy = kept * (before.y - mover.vy());
            changes[i] = Math.hypot(dx, dy);
            next.put(mover.id(), new Velocity(mover.vx() + dx, mover.vy() + dy));
        }
        usual = next;
        time = now;
        return changes;
    }
}
