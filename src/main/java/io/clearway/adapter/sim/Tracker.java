package io.clearway.adapter.sim;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.robot.io.PoseQueue;
import io.clearway.robot.protocol.PoseFormat;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import java.util.function.Consumer;

/** A simulated pose source: 30 poses a second, with noise, delay and dropouts. */
public final class Tracker {
    private static final double RATE = 30;

    private final Disturbance disturbance;
    private final Random random;
    private final Deque<PoseFormat.Stamped> underway = new ArrayDeque<>();
    private long taken;
    private volatile double scenarioStart;

    public Tracker(Disturbance disturbance, long seed) {
        this.disturbance = disturbance;
        random = new Random(seed);
    }

    /** Sets the time from which dropouts count. */
    public void startScenarioAt(double time) {
        scenarioStart = time;
    }

    /** Looks at the true state, and takes a pose if one is due. */
    public void observe(double time, Pose truth) {
        if (time * RATE + 1e-6 < taken) {
            return;
        }
        taken = (long) (time * RATE + 1e-6) + 1;
        if (disturbance.poseDropouts().stream().noneMatch(span -> span.contains(time - scenarioStart))) {
            underway.add(new PoseFormat.Stamped(
                    new Pose(
                            truth.x()
                                    + disturbance.flaws().poseBias().x()
                                    + disturbance.positionNoise() * random.nextGaussian(),
                            truth.y()
                                    + disturbance.flaws().poseBias().y()
                                    + disturbance.positionNoise() * random.nextGaussian(),
                            State.wrap(truth.yaw() + disturbance.yawNoise() * random.nextGaussian())),
                    time));
        }
    }

    /** Seconds that each pose takes to arrive. */
    public double delay() {
        return disturbance.poseDelay() + disturbance.flaws().unstampedDelay();
    }

    /** Hands over the poses that have arrived by now, each stamped with the time at which it was true. */
    public void deliver(double now, Consumer<PoseFormat.Stamped> receiver) {
        while (!underway.isEmpty() && underway.element().stamp() + delay() <= now + 1e-9) {
            receiver.accept(underway.remove());
        }
    }

    /** Hands them straight to a robot, which takes a pose without a stamp to be as old as it was told. */
    void deliverTo(double now, PoseQueue poses) {
        boolean stamped = disturbance.flaws().stamped();
        deliver(
                now,
                measured -> poses.offer(
                        measured.pose(), stamped ? measured.stamp() : now - disturbance.poseDelay(), stamped, null));
    }
}
