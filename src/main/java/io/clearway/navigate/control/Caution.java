package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import io.clearway.core.motion.Reserve;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Sweep;

/**
 * Judges whether a speed leaves room for a mishap: the computer stalls before the robot brakes, and the robot then
 * strays from its way to rest as much as it has lately strayed from its commands. The room for both grows with the
 * speed. It only ever asks for less speed, and never for less than a crawl, so it shuts no way.
 */
final class Caution {
    /** Metres a second, of the body's fastest point. A stall at this speed costs a centimetre. */
    private static final double CRAWL = 0.05;
    /** Metres astray for each metre of travel: what is assumed of any robot, and the most that is believed. */
    private static final double LEAST_DRIFT = 0.02;

    private static final double MOST_DRIFT = 0.5;
    /** Seconds over which errors add up, about as long as a robot takes to brake, and for which the worst is remembered. */
    private static final double ADDING_TIME = 0.4;

    private static final double MEMORY = 3;
    /** Metres added to the travel, so that the noise of a robot that barely moves does not pass for drift. */
    private static final double LEAST_TRAVEL = 0.05;
    /** The share of its acceleration at which a robot that was held back tries more speed again. */
    private static final double RECOVERY_SHARE = 0.5;

    private final Reserve reserve;
    private final Dynamics dynamics;
    private final Sweep sweep;
    private final double radius;
    private final double period;
    private final double[] from = new double[State.SIZE];
    private final double[] to = new double[State.SIZE];
    /** The recent errors in x, y and yaw, at those entries of a state. */
    private final double[] strayed = new double[State.POSE_SIZE];

    private double travelled;
    private double drift;
    private double top = Double.POSITIVE_INFINITY;
    private double margin;

    Caution(RobotSpec spec, double period) {
        reserve = spec.reserve();
        dynamics = spec.dynamics();
        sweep = new Sweep(spec.body(), dynamics);
        radius = spec.radius();
        this.period = period;
    }

    /** Compares where the robot is with where the last period's command should have taken it. */
    void observe(double[] state, double[] expected) {
        double kept = Math.exp(-period / ADDING_TIME);
        strayed[X] = kept * strayed[X] + state[X] - expected[X];
        strayed[Y] = kept * strayed[Y] + state[Y] - expected[Y];
        strayed[YAW] = kept * strayed[YAW] + State.wrap(state[YAW] - expected[YAW]);
        travelled = kept * travelled + period * motion(state);
        double error = Math.sqrt(strayed[X] * strayed[X] + strayed[Y] * strayed[Y]) + radius * Math.abs(strayed[YAW]);
        drift = Math.max(drift * Math.exp(-period / MEMORY), Math.min(error / (travelled + LEAST_TRAVEL), MOST_DRIFT));
    }

    /** Notes the rates that were admitted, and whether they had to be less than the plan's. */
    void admitted(double[] next, boolean restrained) {
        top = restrained
                ? Math.max(CRAWL, motion(next))
                : top + RECOVERY_SHARE * dynamics.limits().accel() * period;
    }

    /** The share of a route's rates to plan for. Plans that are faster than the robot may go would cut its corners. */
    double paceFor(double[] wanted) {
        return Math.min(1, top / motion(wanted));
    }

    /** The share of a state's rates that is a crawl. */
    double crawlShare(double[] state) {
        return CRAWL / Math.max(CRAWL, motion(state));
    }

    private double motion(double[] state) {
        return Math.abs(state[SPEED]) + radius * Math.abs(state[YAW_RATE]);
    }

    /**
     * Whether a way to rest leaves room for a mishap. It may use up the tuning's margin, but no more.
     *
     * @param way the present state, the state one period on, and then braking steps of {@code duration} each
     */
    boolean allows(double[][] way, int steps, double duration, Surroundings surroundings) {
        if ((reserve.stall() == 0 && reserve.drift() == 0) || motion(way[1]) <= CRAWL) {
            return true;
        }
        margin = surroundings.uncertainty + surroundings.reserve;
        State.copy(way[0], from);
        sweep.begin(from, margin, Double.POSITIVE_INFINITY);
        boolean clear = extend(way[1], period, surroundings) && stall(way[0], way[1], surroundings);
        for (int step = 2; clear && step <= steps; step++) {
            clear = extend(way[step], duration, surroundings);
        }
        return clear;
    }

    /** A command that speeds a lagging motor up asks for more than the speed wanted, and a stall holds it there. */
    private boolean stall(double[] before, double[] commanded, Surroundings surroundings) {
        double seconds = reserve.stall() + surroundings.timingDoubt;
        if (seconds == 0) {
            return true;
        }
        double lead = surroundings.motorLag / period * reserve.stall() / seconds;
        for (int rate = SPEED; rate < State.SIZE; rate++) {
            double change = commanded[rate] - before[rate];
            from[rate] += change * commanded[rate] > 0 ? lead * change : 0;
        }
        // Motors that lag more than was declared roll on for that much longer, once the stall is over.
        double rollingOn = reserve.stall() > 0 ? surroundings.motorLag : 0;
        boolean clear = extend(from, seconds + rollingOn, surroundings);
        System.arraycopy(commanded, SPEED, from, SPEED, State.SIZE - SPEED);
        return clear;
    }

    /** Proves one more step, which ends at the rates of {@code wanted}. */
    private boolean extend(double[] wanted, double duration, Surroundings surroundings) {
        State.copy(wanted, to);
        dynamics.advance(from, to, duration);
        margin += reserve.drift() * (LEAST_DRIFT + drift) * duration * (motion(from) + motion(to)) / 2;
        boolean clear = sweep.clearBy(margin, surroundings.world, from, to, duration);
        State.copy(to, from);
        return clear;
    }

    void transfer(Tape tape) {
        tape.all(strayed);
        travelled = tape.of(travelled);
        drift = tape.of(drift);
        top = tape.of(top);
    }
}
