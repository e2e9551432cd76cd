package io.clearway.navigate.dodge;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;

import io.clearway.core.motion.Mover;
import java.util.List;

/** The price of coming near moving things, in seconds of delay that a robot would accept to avoid it. */
final class Risk {
    /** Seconds for a touch that is certain and at hand. */
    private static final double TOUCH = 40;
    /** The chance of a touch falls by e with each such distance: metres now, and more for each second ahead. */
    private static final double SPREAD = 0.05;

    private static final double SPREAD_GROWTH = 0.07;
    /** Seconds ahead at which a risk counts half, as there is still time to do something else. */
    private static final double HALF_AT = 1.5;
    /** Spreads beyond which there is no risk. */
    private static final double NEGLIGIBLE = 7;
    /** Seconds after its arrival for which a robot cares who comes by. */
    private static final double LINGER = 1.5;

    private Risk() {}

    /** The sum, over the movers, of each one's worst moment. */
    static double of(Rollout rollout, double start, List<Mover> movers, double radius) {
        int steps = (int) Math.min(Rollout.STEPS, (rollout.arrival() + LINGER) / Rollout.STEP);
        double sum = 0;
        for (int i = 0; i < movers.size(); i++) {
            Mover mover = movers.get(i);
            double reach = radius + mover.radius();
            double worst = 0;
            for (int step = 1; step <= steps; step++) {
                double ahead = step * Rollout.STEP;
                double dx = rollout.states[step][X] - mover.xAt(start + ahead);
                double dy = rollout.states[step][Y] - mover.yAt(start + ahead);
                double spread = SPREAD + SPREAD_GROWTH * (start + ahead - mover.time());
                double far = reach + NEGLIGIBLE * spread;
                if (dx * dx + dy * dy < far * far) {
                    double gap = Math.sqrt(dx * dx + dy * dy) - reach;
                    double chance = gap > 0 ? Math.exp(-gap / spread) / 2 : 0.5 - gap / reach;
                    worst = Math.max(worst, chance / (1 + ahead * ahead / (HALF_AT * HALF_AT)));
                }
            }
            sum += worst;
        }
        return TOUCH * sum;
    }
}
