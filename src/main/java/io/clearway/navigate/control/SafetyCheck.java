package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import io.clearway.core.motion.GroundCheck;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Sensed;
import io.clearway.core.motion.Sweep;

/**
 * The gate in front of the motors. A plan passes when one period of it, followed by braking to rest, is proven clear
 * of every obstacle, and slow enough in every slow zone. The braking of the last plan that passed is what the robot does when no new one does.
 */
final class SafetyCheck {
    /** The paths on which to brake, in the order that they are tried. */
    private enum Braking {
        /** Along the plan, and on from its end at its last curvature. */
        ALONG_PLAN,
        /** Along the plan and then the route: with weak brakes, the way to rest leads round bends that the plan has not reached. */
        ALONG_ROUTE,
        /** On the present arc, which is quickest. */
        ON_ARC
    }

    private static final Braking[] BRAKINGS = Braking.values();

    /** The steps from the plan's rates down to full braking, for a plan that leaves no room for a mishap. */
    private static final int RESTRAINTS = 2;

    private final Caution caution;
    private final Reference reference;
    private final Dynamics dynamics;
    private final Limits limits;
    private final int[] rates;
    private final Sweep sweep;
    private final GroundCheck ground;
    private final MoverCheck movers;
    private final Proximity body;
    private final double radius;
    private final double period;
    private final double dt;
    private final int periodsPerStep;
    private final double[] planned = new double[State.SIZE];
    /** The present state, the state one period on, and then the braking steps. */
    private double[][] candidate;

    private double[][] accepted;
    private int acceptedSteps;
    private int periodsBraked;

    SafetyCheck(RobotSpec spec, double period, Reference reference, Caution caution) {
        this.caution = caution;
        this.reference = reference;
        dynamics = spec.dynamics();
        limits = spec.limits();
        rates = dynamics.rates();
        sweep = new Sweep(spec.body(), dynamics);
        body = new Proximity(spec.body());
        radius = spec.radius();
        this.period = period;
        dt = spec.tuning().dt();
        periodsPerStep = Math.max(1, (int) Math.round(Math.min(dt, 0.1) / period));
        ground = new GroundCheck(spec.body());
        movers = new MoverCheck(spec, period, periodsPerStep * period);
        double stopping = Math.max(limits.speed(), limits.reverseSpeed()) / limits.accel()
                + limits.turnRate() / limits.turnAccel();
        int capacity = (int) (1.5 * stopping / (periodsPerStep * period)) + 8;
        candidate = new double[capacity][State.SIZE];
        accepted = new double[capacity][State.SIZE];
    }

    /** If the plan passes, writes the state one period on to {@code next}. */
    boolean admit(
            double[][] plan, Route route, Surroundings surroundings, double margin, double escapeFloor, double[] next) {
        State.copy(plan[0], candidate[0]);
        boolean tooFast = true;
        for (int restraint = 0; tooFast && restraint <= RESTRAINTS; restraint++) {
            firstPeriod(plan, (double) restraint / RESTRAINTS);
            tooFast = false;
            for (Braking braking : BRAKINGS) {
                int steps = brake(plan, route, braking);
                if (steps > 0
                        && fitsWhatIsSeen(plan, steps, surroundings, margin)
                        && proven(steps, surroundings, margin, escapeFloor)) {
                    if (restraint == RESTRAINTS
                            || caution.allows(candidate, steps, periodsPerStep * period, surroundings)) {
                        accept(steps, next);
                        caution.admitted(next, restraint > 0);
                        return true;
                    }
                    tooFast = true;
                }
            }
        }
        return false;
    }

    /** Follows the plan's curve for a period: at its rates if {@code restraint} is 0, and braking toward a crawl if it is 1. */
    private void firstPeriod(double[][] plan, double restraint) {
        double[] first = candidate[1];
        dynamics.within(plan[0], plan[1], dt, period / dt, first);
        if (restraint > 0) {
            State.copy(first, planned);
            double least = Math.max(slow(plan[0], planned, 1, period, first), caution.crawlShare(planned));
            for (int rate : rates) {
                first[rate] = (1 + restraint * (least - 1)) * planned[rate];
            }
            limits.enforce(plan[0], first, period);
            dynamics.advance(plan[0], first, period);
        }
    }

    private void accept(int steps, double[] next) {
        double[][] spare = accepted;
        accepted = candidate;
        candidate = spare;
        acceptedSteps = steps;
        periodsBraked = 0;
        State.copy(accepted[1], next);
    }

    /** Writes the state after one more period of the braking that last passed. */
    void fallBack(double[] state, double[] next) {
        int step = 1 + periodsBraked / periodsPerStep;
        if (step < acceptedSteps && follows(state, step)) {
            dynamics.within(
                    accepted[step],
                    accepted[step + 1],
                    periodsPerStep * period,
                    (periodsBraked % periodsPerStep + 1.0) / periodsPerStep,
                    next);
            periodsBraked++;
        } else {
            acceptedSteps = 0;
            slow(state, state, 1, period, next);
        }
        limits.enforce(state, next, period);
        dynamics.advance(state, next, period);
    }

    /** False once the robot has been slowed by something else, when the stored braking would speed it up again. */
    private boolean follows(double[] state, int step) {
        double expected = accepted[step][SPEED]
                + (accepted[step + 1][SPEED] - accepted[step][SPEED])
                        * (periodsBraked % periodsPerStep)
                        / periodsPerStep;
        return !State.resting(state) && Math.abs(state[SPEED] - expected) <= limits.accel() * period;
    }

    /** Appends braking to the candidate and returns its number of steps, or 0 if it does not end in time or is nothing new. */
    private int brake(double[][] plan, Route route, Braking braking) {
        double duration = periodsPerStep * period;
        double horizon = (plan.length - 1) * dt;
        double planTime = period;
        double pace = 1;
        int step = 1;
        State.copy(candidate[1], planned);
        for (; !State.resting(candidate[step]); step++) {
            if (step + 1 == candidate.length) {
                return 0;
            }
            planTime += pace * duration;
            if (braking == Braking.ALONG_ROUTE && planTime > horizon) {
                reference.ratesBeyond(route, planTime - horizon, planned);
            } else if (braking != Braking.ON_ARC) {
                ratesAt(plan, planTime / dt);
            }
            pace = slow(candidate[step], planned, pace, duration, candidate[step + 1]);
            dynamics.advance(candidate[step], candidate[step + 1], duration);
        }
        return braking == Braking.ALONG_ROUTE && planTime <= horizon ? 0 : step;
    }

    /** Sets the next rates to the least share of {@code wanted}, up to {@code pace}, that the limits allow. */
    private double slow(double[] now, double[] wanted, double pace, double duration, double[] next) {
        double least = 0;
        for (int rate : rates) {
            double remaining = Math.abs(now[rate]) - limits.change(rate) * duration;
            if (remaining > 0) {
                least = Math.max(least, now[rate] * wanted[rate] > 0 ? remaining / Math.abs(wanted[rate]) : 0);
            }
        }
        least = Math.min(least, pace);
        for (int rate = SPEED; rate < State.SIZE; rate++) {
            next[rate] = least * wanted[rate];
        }
        limits.enforce(now, next, duration);
        return least;
    }

    private void ratesAt(double[][] plan, double stages) {
        int stage = Math.min((int) stages, plan.length - 2);
        double share = Math.min(stages - stage, 1);
        for (int rate : rates) {
            planned[rate] = plan[stage][rate] + share * (plan[stage + 1][rate] - plan[stage][rate]);
        }
    }

    private boolean fitsWhatIsSeen(double[][] plan, int steps, Surroundings surroundings, double margin) {
        Sensed sensed = surroundings.sensed;
        if (sensed == null) {
            return true;
        }
        for (int step = 0; step < steps; step++) {
            if (!ground.allows(sensed.ground(), candidate[step], candidate[step + 1])) {
                return false;
            }
        }
        return movers.allows(plan, candidate, steps, sensed.movers(), surroundings.now, margin);
    }

    private boolean proven(int steps, Surroundings surroundings, double margin, double escapeFloor) {
        Polygon[] territory = surroundings.territory;
        sweep.begin(candidate[0], margin, escapeFloor);
        for (int step = 0; step < steps; step++) {
            double duration = step == 0 ? period : periodsPerStep * period;
            if (speeding(candidate[step], candidate[step + 1], duration, surroundings)
                    || !sweep.clear(surroundings.world, candidate[step], candidate[step + 1], duration)
                    || (territory != null
                            && !sweep.inside(
                                    territory,
                                    margin - surroundings.reserve,
                                    candidate[step],
                                    candidate[step + 1],
                                    duration))) {
                return false;
            }
        }
        return true;
    }

    private boolean speeding(double[] from, double[] to, double duration, Surroundings surroundings) {
        if (surroundings.caps.levels().isEmpty()) {
            return false;
        }
        double reach = surroundings.uncertainty + dynamics.travelBound(from, to, duration, radius);
        return Math.max(Math.abs(from[SPEED]), Math.abs(to[SPEED])) > surroundings.caps.ofZonesNear(body, from, reach);
    }

    void transfer(Tape tape) {
        tape.all(accepted);
        acceptedSteps = tape.of(acceptedSteps);
        periodsBraked = tape.of(periodsBraked);
    }
}
