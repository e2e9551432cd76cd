package io.clearway.robot.vda5050;

import io.clearway.core.geometry.Shapes;
import io.clearway.core.input.BadInput;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.SlowZone;
import io.clearway.robot.world.SpeedRules;
import java.util.List;
import java.util.Optional;

/** Holds a robot to its edges' speeds: a cap for the edge that it is on, and a slow zone where each of the next begins. */
final class EdgeSpeeds {
    private static final String SOURCE = "vda5050";
    /** The edges ahead that get a zone. */
    private static final int ZONES = 16;

    private final SpeedRules rules;

    EdgeSpeeds(SpeedRules rules) {
        this.rules = rules;
    }

    /** @param base the released nodes that lie ahead */
    void follow(List<Order.Node> base) {
        double cap = base.isEmpty() ? Double.POSITIVE_INFINITY : base.get(0).speed();
        for (int i = 0; i < ZONES; i++) {
            double speed = i + 1 < base.size() ? base.get(i + 1).speed() : Double.POSITIVE_INFINITY;
            // No topic can hold a '#', so no published zone has such a name.
            String name = SOURCE + "#" + i;
            try {
                rules.putZone(
                        name, Double.isFinite(speed) ? Optional.of(around(base.get(i), speed)) : Optional.empty());
            } catch (BadInput tooManyZones) {
                cap = Math.min(cap, speed);
            }
        }
        rules.cap(SOURCE, cap);
    }

    private static SlowZone around(Order.Node node, double speed) {
        Goal at = node.goal().orElseThrow();
        return new SlowZone(List.of(Shapes.circle(at.x(), at.y(), node.radius())), speed);
    }
}
