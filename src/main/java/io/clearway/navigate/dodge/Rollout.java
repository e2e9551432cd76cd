package io.clearway.navigate.dodge;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.geometry.Angles;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Where a robot would be over the next seconds. It is a buffer, which each trial refills. */
final class Rollout {
    /** Seconds: time enough for a slow robot to get out of a walker's way. */
    static final double HORIZON = 4;

    static final double STEP = 0.1;
    static final int STEPS = (int) Math.round(HORIZON / STEP);

    /** The steps that become a route. They outlast the controller's horizon, and a new route comes long before. */
    private static final int STEPS_DRIVEN = 16;
    /** The share of the limits that is used, which leaves the controller room to correct. */
    private static final double EFFORT = 0.95;
    /** The share of that braking on which a stop or the end of a turn is planned. */
    private static final double EASE = 0.7;
    /** Per second: how fast the last of a heading error is worked off. */
    private static final double STEERING_GAIN = 4;
    /** The point steered at lies this many body radii ahead, plus this many seconds of driving. */
    private static final double LEAD_RADII = 2;

    private static final double LEAD_TIME = 0.6;
    /** The share of its speed that a robot keeps while it is square to where it wants to go. */
    private static final double SQUARE_SPEED = 0.3;
    /** In body radii: this near the route's end, the robot has arrived. */
    private static final double THERE = 0.4;

    final double[][] states = new double[STEPS + 1][State.SIZE];
    private final Guide guide;
    private final Limits limits;
    private final double radius;
    private double pace = 1;
    private int onGuide;
    private double arrival;

    Rollout(Guide guide, Limits limits, double radius) {
        this.guide = guide;
        this.limits = limits;
        this.radius = radius;
    }

    /** Sets the share of their speed at which routes are driven. */
    void pace(double share) {
        pace = share;
    }

    void follow(Route route, double clock) {
        onGuide = 0;
        arrival = (route.duration() - clock) / pace;
        for (int step = 0; step <= STEPS; step++) {
            route.sample(clock + pace * step * STEP, states[step]);
            onGuide = guide.advance(onGuide, states[step][X], states[step][Y]);
        }
    }

    void perform(Manoeuvre manoeuvre, double[] start) {
        State.copy(start, states[0]);
        onGuide = 0;
        arrival = Double.POSITIVE_INFINITY;
        for (int step = 0; step < STEPS; step++) {
            double[] now = states[step];
            Manoeuvre doing = (step + 0.5) * STEP < manoeuvre.seconds() ? manoeuvre : Manoeuvre.CARRY_ON;
            onGuide = guide.advance(onGuide, now[X], now[Y]);
            double speed = pace * doing.speed() * (doing.speed() < 0 ? limits.reverseSpeed() : limits.speed());
            double error = State.wrap(doing.value() - now[YAW]);
            if (doing.kind() == Manoeuvre.Kind.ALONGSIDE) {
                int lead = lead(now);
                double left = guide.ends() ? guide.wayLeft(lead, now[X], now[Y]) : Double.POSITIVE_INFINITY;
                boolean there = left < THERE * radius;
                error = there ? 0 : errorTo(lead, doing.value(), now);
                speed = there ? 0 : Math.min(speed, Math.sqrt(2 * EASE * EFFORT * limits.accel() * left) - lag(now));
                speed = Math.max(0, speed);
                arrival = there ? Math.min(arrival, step * STEP) : Double.POSITIVE_INFINITY;
            }
            double squared = error * error;
            // A parabola for the cosine, which is 0 at a right angle.
            double facing = SQUARE_SPEED + 1 - squared / (Math.PI * Math.PI / 4);
            double turnRate = Math.min(
                    Math.min(pace * EFFORT * limits.turnRate(), STEERING_GAIN * Math.abs(error)),
                    error == 0 ? 0 : Math.sqrt(2 * EASE * EFFORT * limits.turnAccel() * Math.abs(error)));
            advance(now, speed * State.clamp(facing, 0, 1), Math.copySign(turnRate, error), states[step + 1]);
        }
    }

    /** What a stop must allow for, as the speed that is chosen now is reached a step later. */
    private double lag(double[] now) {
        return Math.min(Math.abs(now[SPEED]), EASE * EFFORT * limits.accel() * STEP);
    }

    private int lead(double[] now) {
        return guide.ahead(onGuide, LEAD_RADII * radius + LEAD_TIME * Math.abs(now[SPEED]));
    }

    private double errorTo(int point, double shift, double[] now) {
        return State.wrap(Angles.of(guide.x(point, shift) - now[X], guide.y(point, shift) - now[Y]) - now[YAW]);
    }

    private void advance(double[] now, double speed, double turnRate, double[] next) {
        double push = EFFORT * limits.accel() * STEP;
        double twist = EFFORT * limits.turnAccel() * STEP;
        next[SPEED] = State.clamp(speed, now[SPEED] - push, now[SPEED] + push);
        next[YAW_RATE] = State.clamp(turnRate, now[YAW_RATE] - twist, now[YAW_RATE] + twist);
        next[YAW] = now[YAW] + STEP * (now[YAW_RATE] + next[YAW_RATE]) / 2;
        double run = STEP * (now[SPEED] + next[SPEED]) / 2;
        next[X] = now[X] + run * Math.cos((now[YAW] + next[YAW]) / 2);
        next[Y] = now[Y] + run * Math.sin((now[YAW] + next[YAW]) / 2);
    }

    /** Seconds until the robot is at the route's end, or infinity if that is beyond the horizon. */
    double arrival() {
        return arrival <= HORIZON ? arrival : Double.POSITIVE_INFINITY;
    }

    /** An estimate of the seconds to the guide's end. */
    double timeToGo() {
        if (arrival <= HORIZON) {
            return arrival;
        }
        double[] end = states[STEPS];
        int lead = guide.ahead(onGuide, LEAD_RADII * radius + LEAD_TIME * limits.speed());
        double top = pace * limits.speed();
        double left = guide.wayLeft(lead, end[X], end[Y]);
        double slow = top - Math.min(top, end[SPEED]);
        return HORIZON
                + left / top
                + Math.abs(errorTo(lead, 0, end)) / (2 * limits.turnRate())
                + slow * slow / (2 * limits.accel() * top);
    }

    /** The first steps and then a stop, timed so that the controller's pace gives this motion. */
    Route asRoute() {
        List<double[]> nodes = new ArrayList<>();
        for (int step = 0; step <= STEPS_DRIVEN; step++) {
            nodes.add(states[step].clone());
        }
        while (!State.resting(nodes.get(nodes.size() - 1))) {
            double[] next = new double[State.SIZE];
            advance(nodes.get(nodes.size() - 1), 0, 0, next);
            nodes.add(next);
        }
        nodes.forEach(node -> {
            node[SPEED] /= pace;
            node[YAW_RATE] /= pace;
        });
        return new Route(
                IntStream.range(0, nodes.size())
                        .mapToDouble(node -> pace * node * STEP)
                        .toArray(),
                nodes.toArray(double[][]::new),
                radius);
    }
}
