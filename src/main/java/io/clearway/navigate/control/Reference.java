package io.clearway.navigate.control;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;
import static io.clearway.core.model.State.Z;

import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;

/**
 * The window of a route that the horizon tracks. It has a clock of its own, which slows down when the robot lags, could
 * not reach the route's speed, is under a speed cap, or must stop short of the route's end.
 */
final class Reference {
    /** Seconds of lag at which the clock starts to wait, and at which it stands still. */
    private static final double LAG_ALLOWED = 0.15;

    private static final double LAG_HALTS = 0.4;
    /** A robot that is held back may lag by less distance, down to that of this pace, below which noise would halt the clock. */
    private static final double LEAST_LAG_PACE = 0.25;

    private static final double BRAKING_SHARE = 0.6;

    final double[][] window;
    /** The highest speed that a plan may have at each stage: the cap, or what braking can reach. */
    final double[] topSpeeds;

    private final Caution caution;
    private final SpeedProfile profile;
    private final Limits limits;
    private final int[] rates;
    private final double radius;
    private final double dt;
    private final double crawl;
    private final double braking;
    private final double[] probe = new double[State.SIZE];
    private double clock;
    // The route time and the pace at the window's end, for this step only.
    private double endTime;
    private double endPace;
    private double allowedPace;

    Reference(RobotSpec spec, Caution caution) {
        this.caution = caution;
        window = new double[spec.tuning().horizon() + 1][State.SIZE];
        topSpeeds = new double[window.length];
        profile = new SpeedProfile(spec);
        limits = spec.limits();
        rates = spec.dynamics().rates();
        radius = spec.radius();
        dt = spec.tuning().dt();
        crawl = 0.1 * Math.min(spec.cruise().speed(), radius * limits.turnRate());
        braking = BRAKING_SHARE * Math.min(limits.accel(), radius * limits.turnAccel());
    }

    double clock() {
        return clock;
    }

    /** Starts the clock where the robot is: it has moved on while the route was searched. */
    void join(Route route, double[] state) {
        clock = route.joinTime(state, probe);
    }

    /** Fills the window from the present state, then moves the clock on by one period. */
    void update(Route route, double[] state, Surroundings surroundings, double period) {
        route.sample(clock, window[0]);
        double turns = state[YAW] - window[0][YAW] - State.wrap(state[YAW] - window[0][YAW]);
        double cautiousPace = caution.paceFor(window[0]);
        double lag = lag(state, window[0]) / Math.max(cautiousPace, LEAST_LAG_PACE);
        double catchUp = lag < -LAG_ALLOWED ? 1.5 : State.clamp((LAG_HALTS - lag) / (LAG_HALTS - LAG_ALLOWED), 0, 1);
        double limit = surroundings.routeLimit < route.duration()
                ? Math.max(surroundings.routeLimit, clock)
                : Double.POSITIVE_INFINITY;
        profile.update(route, clock, state, surroundings);
        allowedPace =
                Math.min(Math.min(surroundings.pace, cautiousPace), profile.at(clock) / Math.abs(window[0][SPEED]));
        double time = clock;
        double pace = pace(route, window[0], state, surroundings.pace, dt / 2, time, limit);
        clock = Math.min(clock + period * pace * catchUp, limit);
        for (int stage = 1; stage < window.length; stage++) {
            time = Math.min(time + dt * pace, limit);
            route.sample(time, window[stage]);
            pace = pace(route, window[stage], state, surroundings.pace, (stage + 0.5) * dt, time, limit);
            double reach = limits.accel() * dt;
            topSpeeds[stage] = Math.max(
                    Math.min(profile.at(time), profile.here() + (stage - 1) * reach),
                    Math.abs(state[SPEED]) - stage * reach);
            window[stage][YAW] += turns;
            for (int rate : rates) {
                window[stage][rate] *= pace;
            }
        }
        endTime = time;
        endPace = pace;
    }

    /** Writes the rates that the route has some seconds after the window's end. */
    void ratesBeyond(Route route, double seconds, double[] out) {
        route.sample(endTime + seconds * endPace, probe);
        for (int rate : rates) {
            out[rate] = probe[rate] * endPace;
        }
    }

    /** The share of the route's speed that was allowed at the window's start. */
    double allowedPace() {
        return allowedPace;
    }

    /** How far the body is from where the window starts. */
    double error(double[] state) {
        return State.travel(state, window[0], radius);
    }

    private double pace(
            Route route, double[] wanted, double[] state, double top, double ahead, double time, double limit) {
        double pace = Math.min(Math.min(top, caution.paceFor(wanted)), profile.at(time) / Math.abs(wanted[SPEED]));
        for (int rate : rates) {
            double reachable = Math.abs(state[rate]) + limits.change(rate) * ahead;
            if (Math.abs(wanted[rate]) * pace > reachable) {
                pace = reachable / Math.abs(wanted[rate]);
            }
        }
        if (limit < Double.POSITIVE_INFINITY) {
            double stoppable = Math.sqrt(2 * braking * Math.max(route.travelAt(limit) - route.travelAt(time), 0));
            double speed = Math.abs(wanted[SPEED]) + radius * Math.abs(wanted[YAW_RATE]);
            if (speed * pace > stoppable) {
                pace = stoppable / speed;
            }
        }
        return pace;
    }

    /** The seconds by which the robot trails the reference along its direction of motion. */
    private double lag(double[] state, double[] wanted) {
        double level = Math.cos(wanted[PITCH]);
        double ahead = level
                        * (Math.cos(wanted[YAW]) * (wanted[X] - state[X])
                                + Math.sin(wanted[YAW]) * (wanted[Y] - state[Y]))
                + Math.sin(wanted[PITCH]) * (wanted[Z] - state[Z]);
        double turning = wanted[YAW_RATE] * State.wrap(wanted[YAW] - state[YAW])
                + wanted[PITCH_RATE] * (wanted[PITCH] - state[PITCH]);
        double spin = wanted[YAW_RATE] * wanted[YAW_RATE] + wanted[PITCH_RATE] * wanted[PITCH_RATE];
        return (ahead * wanted[SPEED] + radius * radius * turning)
                / (wanted[SPEED] * wanted[SPEED] + radius * radius * spin + crawl * crawl);
    }

    void transfer(Tape tape) {
        clock = tape.of(clock);
    }
}
