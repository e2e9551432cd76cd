package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;

import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.SpeedCaps;

/**
 * The highest speed at each point of the route ahead that keeps to the speed caps, and leaves time to slow down for
 * the next. It is made anew in each step.
 */
final class SpeedProfile {
    private static final int SAMPLES = 40;
    /** The share of the braking that is planned for. The rest makes up for a robot that is ahead of its reference. */
    private static final double BRAKING_SHARE = 0.6;
    /** The share of a cap that is aimed at, since the speed nears its aim from above. */
    private static final double AIM = 0.98;
    /** In body radii: how far off a zone begins to count, for the robot's errors in following its route. */
    private static final double ALLOWANCE = 0.25;

    private final double[] speeds = new double[SAMPLES];
    private final double[] probe = new double[State.SIZE];
    private final Proximity body;
    private final double braking;
    private final double allowance;
    /** Seconds of the route between samples. */
    private final double step;

    private boolean free = true;
    private double firstTime;
    private double here;

    SpeedProfile(RobotSpec spec) {
        body = new Proximity(spec.body());
        braking = BRAKING_SHARE * spec.limits().accel();
        allowance = ALLOWANCE * spec.radius();
        double ahead =
                spec.tuning().horizon() * spec.tuning().dt() + spec.cruise().speed() / braking;
        step = ahead / (SAMPLES - 2);
    }

    void update(Route route, double clock, double[] state, Surroundings surroundings) {
        SpeedCaps caps = surroundings.caps;
        free = caps.isNone();
        if (free) {
            return;
        }
        double reach = allowance + surroundings.uncertainty;
        here = AIM * Math.min(caps.everywhere(), caps.ofZonesNear(body, state, reach));
        // The samples keep their places on the route from step to step, so that the profile does not flicker.
        firstTime = step * Math.floor(clock / step);
        double after = Double.POSITIVE_INFINITY;
        double speedAfter = 0;
        for (int i = SAMPLES - 1; i >= 0; i--) {
            double time = firstTime + i * step;
            route.sample(time, probe);
            double spacing = Math.max(
                    route.travelAt(time + step) - route.travelAt(time),
                    route.travelAt(time) - route.travelAt(time - step));
            double cap = AIM * Math.min(caps.everywhere(), caps.ofZonesNear(body, probe, reach + spacing));
            double driven = step * (Math.abs(probe[SPEED]) + speedAfter) / 2;
            speeds[i] = Math.min(cap, Math.sqrt(after * after + 2 * braking * driven));
            after = speeds[i];
            speedAfter = Math.abs(probe[SPEED]);
        }
    }

    /** The highest speed at a time of the route, or infinity. */
    double at(double time) {
        if (free) {
            return Double.POSITIVE_INFINITY;
        }
        double place = State.clamp((time - firstTime) / step, 0, SAMPLES - 1);
        int before = Math.min((int) place, SAMPLES - 2);
        return Double.isFinite(speeds[before] + speeds[before + 1])
                ? speeds[before] + (place - before) * (speeds[before + 1] - speeds[before])
                : Math.min(speeds[before], speeds[before + 1]);
    }

    /** The highest speed where the robot is, which may be behind the route's clock. */
    double here() {
        return free ? Double.POSITIVE_INFINITY : here;
    }
}
