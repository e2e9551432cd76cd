package io.clearway.api;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Sensed;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.PoseHistory;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.control.Surroundings;
import io.clearway.navigate.sense.Accuracy;
import io.clearway.navigate.sense.Perception;
import java.util.List;

/** A navigator's lidar. Its clock counts the navigator's steps. */
final class Seeing {
    /** Seconds for which a scan may be driven on: two turns of the slowest lidars, and their delivery. */
    private static final double STALE_AFTER = 0.5;
    /** Each scan brings its own beams and times, so these only fill in the settings. */
    private static final int USUAL_BEAMS = 360;

    private static final double USUAL_RATE = 10;

    private final Scan scan = new Scan();
    private final PoseHistory history = new PoseHistory();
    private final Perception perception;
    private final double period;
    /** Metres that a plan can reach. */
    private final double planned;

    private double now;
    private double seenAt = Double.NEGATIVE_INFINITY;

    Seeing(RobotSpec spec, LidarSettings lidar, double period) {
        this.period = period;
        perception = new Perception(spec, lidar, new Accuracy(lidar.noise(), 0, 0));
        planned =
                spec.limits().speed() * (spec.tuning().horizon() * spec.tuning().dt() + STALE_AFTER)
                        + 2 * spec.radius();
    }

    static LidarSettings allRound(Pose mount, double minRange, double maxRange, double noise) {
        return new LidarSettings(mount, LidarSettings.FULL_TURN, USUAL_BEAMS, minRange, maxRange, USUAL_RATE, noise);
    }

    void see(double[] state, World known, double firstAngle, double angleStep, double timeStep, double[] ranges) {
        if (ranges.length < 2 || ranges.length > Scan.MAX_BEAMS) {
            throw new IllegalArgumentException("a scan has 2 to " + Scan.MAX_BEAMS + " ranges");
        }
        if (!Double.isFinite(firstAngle + angleStep) || !(timeStep >= 0 && timeStep * ranges.length <= 1)) {
            throw new IllegalArgumentException("a scan needs finite angles, and takes from 0 to 1 s in all");
        }
        scan.clear();
        for (int beam = 0; beam < ranges.length; beam++) {
            scan.add(firstAngle + beam * angleStep, ranges[beam], now - (ranges.length - 1 - beam) * timeStep);
        }
        notePose(state);
        if (now > seenAt && perception.see(scan, history::estimateAt, known, List.of())) {
            seenAt = now;
        }
    }

    /** Gives the controller the known world, and what has been seen about the robot. */
    void show(double[] state, World known, Surroundings surroundings) {
        double reach = perception.reachAt(state[SPEED]);
        surroundings.world = perception.near(known, state[X], state[Y], Math.max(reach, planned));
        surroundings.sensed = new Sensed(
                perception.groundNear(state[X], state[Y], reach, now),
                perception.movers().toArray(Mover[]::new),
                1);
    }

    World forSearch(World known) {
        return known.with(perception.obstacles());
    }

    /** Begins a step, and returns whether the last scan is fresh enough to drive on. */
    boolean step(double[] state, Surroundings surroundings) {
        notePose(state);
        surroundings.now = now;
        now += period;
        return surroundings.now - seenAt < STALE_AFTER;
    }

    private void notePose(double[] state) {
        history.add(now, state[X], state[Y], state[YAW], 0, 0);
    }
}
