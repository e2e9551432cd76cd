package io.clearway.navigate.dodge;

import static io.clearway.core.model.State.SPEED;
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
    /** Seconds for brushing past someone who might suddenly turn, and past one who might set off or hide another. */
    private static final double BRUSH = 1;

    private static final double BRUSH_BYSTANDER = 2;
    /** That price falls as a bell this many metres wide, plus what each can close in so many seconds. */
    private static final double BERTH = 0.3;

    private static final double THEIR_TIME = 0.25;
    private static final double OWN_TIME = 0.4;
    /** Seconds ahead at which a risk counts half, as there is still time to do something else. */
    private static final double HALF_AT = 1.5;
    /** Multiples of those distances beyond which there is no risk. */
    private static final double NEGLIGIBLE = 5;
    /** Seconds after its arrival for which a robot cares who comes by. */
    private static final double LINGER = 1.5;

    private Risk() {}

    /** The sum of each one's worst moment. Bystanders are still things too, so only their berth counts here. */
    static double of(Rollout rollout, double start, List<Mover> movers, List<Mover> bystanders, double radius) {
        double sum = 0;
        for (int i = 0; i < movers.size(); i++) {
            sum += worst(rollout, start, movers.get(i), radius, TOUCH, BRUSH);
        }
        for (int i = 0; i < bystanders.size(); i++) {
            sum += worst(rollout, start, bystanders.get(i), radius, 0, BRUSH_BYSTANDER);
        }
        return sum;
    }

    private static double worst(Rollout rollout, double start, Mover mover, double radius, double touch, double brush) {
        int steps = (int) Math.min(Rollout.STEPS, (rollout.arrival() + LINGER) / Rollout.STEP);
        double reach = radius + mover.radius();
        double berth = BERTH + THEIR_TIME * mover.speed();
        double worst = 0;
        for (int step = 1; step <= steps; step++) {
            double[] state = rollout.states[step];
            double ahead = step * Rollout.STEP;
            double dx = state[X] - mover.xAt(start + ahead);
            double dy = state[Y] - mover.yAt(start + ahead);
            double spread = SPREAD + SPREAD_GROWTH * (start + ahead - mover.time());
            double far = reach
                    + Math.max(
                            NEGLIGIBLE * spread, Math.sqrt(NEGLIGIBLE) * (berth + OWN_TIME * Math.abs(state[SPEED])));
            if (dx * dx + dy * dy < far * far) {
                double distance = Math.sqrt(dx * dx + dy * dy);
                double gap = distance - reach;
                double[] before = rollout.states[step - 1];
                double closing =
                        (dx * (before[X] - state[X]) + dy * (before[Y] - state[Y])) / (distance * Rollout.STEP);
                double berths = gap / (berth + OWN_TIME * Math.max(0, closing));
                double price = gap > 0
                        ? touch * fading(gap / spread) / 2 + brush * fading(berths * berths)
                        : touch * (0.5 - gap / reach) + brush;
                worst = Math.max(worst, price / (1 + ahead * ahead / (HALF_AT * HALF_AT)));
            }
        }
        return worst;
    }

    /** Close to e to the minus x, as (1 - x / 16) to the 16th, and much cheaper. */
    private static double fading(double x) {
        double power = Math.max(0, 1 - x / 16);
        for (int squaring = 0; squaring < 4; squaring++) {
            power *= power;
        }
        return power;
    }
}
