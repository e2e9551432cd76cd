package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.RobotSpec;

/**
 * The promise towards moving things: the robot can come to rest before one can reach it, even one that strays from its
 * predicted path at {@link Mover#STRAY}. Where that is no longer so, it drives on only if stopping
 * would not keep it clear of them either, and never into a predicted shape.
 */
final class MoverCheck {
    /** Metres that anything may close in between two samples. Half of it is added to the margin. */
    private static final double SAMPLE_TRAVEL = 0.04;

    /** Metres by which movers must be predicted to miss a robot that stands, for a stop to be safe. */
    private static final double REFUGE = 0.15;

    /** What is measured. */
    private enum Gap {
        /** To wherever a mover could have strayed. */
        TO_REACH,
        TO_PREDICTION,
        /** The same, but only to movers that the robot is driving towards. */
        AHEAD
    }

    private final PlacedBody body;
    private final double radius;
    private final double dt;
    private final double period;
    private final double brakingStep;
    private Mover[] movers = {};
    private double now;
    private Gap measure = Gap.TO_REACH;

    MoverCheck(RobotSpec spec, double period, double brakingStep) {
        body = new PlacedBody(spec.body());
        radius = spec.radius();
        dt = spec.tuning().dt();
        this.period = period;
        this.brakingStep = brakingStep;
    }

    /** The way to rest is one period long in its first step, and has {@code steps} steps. */
    boolean allows(double[][] plan, double[][] wayToRest, int steps, Mover[] near, double time, double margin) {
        movers = near;
        now = time;
        double restsAt = period + (steps - 1) * brakingStep;
        measure = Gap.TO_REACH;
        if (movers.length == 0 || braking(wayToRest, steps) >= margin + SAMPLE_TRAVEL / 2) {
            return true;
        }
        double until = Math.max(restsAt, (plan.length - 1) * dt);
        measure = Gap.TO_PREDICTION;
        double stopping = Math.min(
                braking(wayToRest, steps), least(wayToRest[steps], wayToRest[steps], restsAt, until - restsAt));
        // A stop that would be walked into is no refuge, and breaking off an escape for it does harm.
        if (stopping > REFUGE && goingOn(plan, until) < stopping - SAMPLE_TRAVEL / 4) {
            return false;
        }
        measure = Gap.AHEAD;
        return goingOn(plan, until) > 0;
    }

    private double braking(double[][] way, int steps) {
        double least = least(way[0], way[1], 0, period);
        for (int step = 1; step < steps; step++) {
            least = Math.min(least, least(way[step], way[step + 1], period + (step - 1) * brakingStep, brakingStep));
        }
        return least;
    }

    private double goingOn(double[][] plan, double until) {
        int stages = plan.length - 1;
        double going = straightOn(plan[stages], stages * dt, until - stages * dt);
        for (int stage = 0; stage < stages; stage++) {
            going = Math.min(going, least(plan[stage], plan[stage + 1], stage * dt, dt));
        }
        return going;
    }

    private double straightOn(double[] from, double start, double duration) {
        double run = from[SPEED] * duration;
        return least(from, run * Math.cos(from[YAW]), run * Math.sin(from[YAW]), 0, start, duration);
    }

    private double least(double[] from, double[] to, double start, double duration) {
        return least(from, to[X] - from[X], to[Y] - from[Y], to[YAW] - from[YAW], start, duration);
    }

    /** The least gap to any mover while the body moves evenly by so much. */
    private double least(double[] from, double dx, double dy, double turn, double start, double duration) {
        double least = Double.POSITIVE_INFINITY;
        double travel = Math.sqrt(dx * dx + dy * dy) + radius * Math.abs(turn);
        for (Mover mover : movers) {
            double closing = travel + (mover.speed() + Mover.STRAY) * duration;
            for (double share = 0; share <= 1; ) {
                double when = now + start + share * duration;
                body.place(from[X] + share * dx, from[Y] + share * dy, 0, from[YAW] + share * turn, 0);
                double gap = Double.POSITIVE_INFINITY;
                for (int part = 0; part < body.size(); part++) {
                    gap = Math.min(gap, body.part(part).distanceToPoint(mover.xAt(when), mover.yAt(when), 0));
                }
                gap -= measure == Gap.TO_REACH ? mover.reachAt(when) : mover.radius();
                double towards = dx * (mover.xAt(when) - body.frame().x) + dy * (mover.yAt(when) - body.frame().y);
                least = measure == Gap.AHEAD && towards <= 0 ? least : Math.min(least, gap);
                // Nothing nearer than the least gap so far can come before it has closed by the difference.
                double next = share + Math.max(SAMPLE_TRAVEL, gap - least) / closing;
                share = share < 1 && next > 1 ? 1 : next;
            }
        }
        return least;
    }
}
