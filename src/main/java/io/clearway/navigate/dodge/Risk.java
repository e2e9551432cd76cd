package io.clearway.navigate.dodge;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;

import io.clearway.core.motion.Mover;
import java.util.List;

/** The price of coming near moving things, in seconds of delay that a robot would accept to avoid it. */
final class Risk {
    /** Seconds for a touch that is certain and at hand. */
    private static final double TOUCH = 60;
    /** The chance of a touch falls by e with each such distance: metres now, and more for each second ahead. */
    private static final double SPREAD = 0.08;

    private static final double SPREAD_GROWTH = 0.11;
    /** It grows faster by this share of a recent change in velocity, for up to so many seconds ahead. */
    private static final double UNSETTLED_SHARE = 0.35;

    private static final double UNSETTLED_FOR = 0.8;
    /** Seconds for brushing past someone who might suddenly turn, and past one who might set off or hide another. */
    private static final double BRUSH = 1;

    private static final double BRUSH_BYSTANDER = 2;
    /** That price falls as a bell this many metres wide, plus what each can close in so many seconds. */
    private static final double BERTH = 0.3;

    private static final double THEIR_TIME = 0.25;
    private static final double OWN_TIME = 0.4;
    /**
     * Seconds for each second beside something that moves at 1 m/s, as it may swerve. This grows with the square of its
     * speed: a fast thing both reaches the robot from further off, and leaves less time to get away.
     */
    private static final double SWERVE = 2.5;
    /** Metres a second above which only the berth grows. A higher price would keep a robot waiting in a fast crowd. */
    private static final double BRISK = 1.3;
    /** That price falls as a bell that is wider by what it covers in this many seconds, before the robot has answered. */
    private static final double ANSWER_TIME = 0.5;
    /** Seconds for which a swerve goes unnoticed, and the most that being out of sight adds. It starts from back there. */
    private static final double UNNOTICED = 0.2;

    private static final double LONGEST_UNSEEN = 0.5;
    /** Widths of that bell beyond which the price is under 1%. */
    private static final double SWERVE_WIDTHS = 2.1;
    /** Seconds ahead at which a risk counts half, as there is still time to do something else. */
    private static final double HALF_AT = 1;
    /** Multiples of those distances beyond which there is no risk. */
    private static final double NEGLIGIBLE = 5;
    /** Seconds after its arrival for which a robot cares who comes by. */
    private static final double LINGER = 1.5;

    private Risk() {}

    /**
     * The sum of each one's worst moment, and of the time within reach of its swerves. Bystanders are still things too,
     * so only their berth counts here.
     *
     * @param changes the metres a second by which each mover's velocity has just changed
     */
    static double of(
            Rollout rollout,
            double start,
            List<Mover> movers,
            double[] changes,
            List<Mover> bystanders,
            double radius) {
        double sum = 0;
        for (int i = 0; i < movers.size(); i++) {
            sum += worst(rollout, start, movers.get(i), changes[i], radius, TOUCH, BRUSH);
            sum += exposure(rollout, start, movers.get(i), radius);
        }
        for (int i = 0; i < bystanders.size(); i++) {
            sum += worst(rollout, start, bystanders.get(i), 0, radius, 0, BRUSH_BYSTANDER);
        }
        return sum;
    }

    private static double worst(
            Rollout rollout, double start, Mover mover, double change, double radius, double touch, double brush) {
        int steps = stepsThatCount(rollout);
        double reach = radius + mover.radius();
        double berth = BERTH + THEIR_TIME * mover.speed();
        double worst = 0;
        for (int step = 1; step <= steps; step++) {
            double[] state = rollout.states[step];
            double ahead = step * Rollout.STEP;
            double dx = state[X] - mover.xAt(start + ahead);
            double dy = state[Y] - mover.yAt(start + ahead);
            double spread = SPREAD
                    + SPREAD_GROWTH * (start + ahead - mover.time())
                    + UNSETTLED_SHARE * change * Math.min(ahead, UNSETTLED_FOR);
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
                worst = Math.max(worst, price * urgency(ahead));
            }
        }
        return worst;
    }

    /** A swerve may come at any moment, so this adds up over time: it pays to pass quickly, and not to keep company. */
    private static double exposure(Rollout rollout, double start, Mover mover, double radius) {
        int steps = stepsThatCount(rollout);
        double speed = mover.speed();
        double reach = radius + mover.radius();
        double berth = BERTH + ANSWER_TIME * speed;
        double far = reach + SWERVE_WIDTHS * berth;
        double noticed = start - UNNOTICED - Math.min(LONGEST_UNSEEN, start - mover.time());
        double sum = 0;
        for (int step = 1; step <= steps; step++) {
            double ahead = step * Rollout.STEP;
            double dx = rollout.states[step][X] - mover.xAt(noticed + ahead);
            double dy = rollout.states[step][Y] - mover.yAt(noticed + ahead);
            if (dx * dx + dy * dy < far * far) {
                double berths = Math.max(0, Math.sqrt(dx * dx + dy * dy) - reach) / berth;
                sum += fading(berths * berths) * urgency(ahead);
            }
        }
        double brisk = Math.min(speed, BRISK);
        return SWERVE * brisk * brisk * sum * Rollout.STEP;
    }

    private static int stepsThatCount(Rollout rollout) {
        return (int) Math.min(Rollout.STEPS, (rollout.arrival() + LINGER) / Rollout.STEP);
    }

    private static double urgency(double ahead) {
        return 1 / (1 + ahead * ahead / (HALF_AT * HALF_AT));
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
