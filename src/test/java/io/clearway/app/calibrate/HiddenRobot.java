package io.clearway.app.calibrate;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Tracker;
import io.clearway.core.model.State;
import io.clearway.navigate.locate.Fix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** A robot whose parameters the calibration is not told. */
final class HiddenRobot implements Rig, PoseSource {
    static final double POSE_DELAY = 0.08;

    final double[] motorSigns;
    final double[] encoderSigns;
    final double deadband;
    final double topSpeed;
    final double lag;
    final double track;
    final double ticksPerMetre;
    /** The deadband for a positive duty, where a DRV8833 decays fast. */
    double positiveDeadband;
    /** The duty that it takes to drag the tyres sideways. */
    double turnDuty;

    /** The speed that a spin adds to both wheels, for each (rad/s)², as the centre of mass is off the axle. */
    double push;

    boolean stamped = true;
    boolean motorsSwapped;
    boolean encodersSwapped;
    double farthest;

    private final double[] speeds = new double[2];
    private final double[] travels = new double[2];
    private final double[] truth = new double[State.SIZE];
    private final Tracker tracker;
    private int step;

    HiddenRobot(long seed, boolean encoders) {
        Random random = Fixtures.random(seed);
        motorSigns = random.doubles(2, -1, 1).map(Math::signum).toArray();
        encoderSigns = random.doubles(2, -1, 1).map(Math::signum).toArray();
        deadband = random.nextDouble(0.08, 0.35);
        positiveDeadband = deadband;
        topSpeed = random.nextDouble(0.3, 1);
        lag = random.nextDouble(0.06, 0.3);
        track = random.nextDouble(0.12, 0.3);
        ticksPerMetre = encoders ? random.nextDouble(3000, 9000) : 0;
        tracker = new Tracker(new Disturbance(0.003, 0.01, POSE_DELAY, List.of(), 0, 0, 0), seed);
    }

    /** With poses, from a config whose scale and track are far off. */
    Map<String, Object> calibrate() {
        return new Calibration(
                        this,
                        Optional.of(this),
                        new Calibration.Known(ticksPerMetre > 0 ? 1000 : 0, 0.5, 0, Optional.empty()),
                        line -> {})
                .run();
    }

    @Override
    public Reading step(double left, double right) {
        double[] duties = motorsSwapped ? new double[] {right, left} : new double[] {left, right};
        double[] aims = {aim(0, duties[0]), aim(1, duties[1])};
        // The drag takes from the faster side and gives to the slower, until they are equal.
        double turning = Math.signum(aims[1] - aims[0]);
        double drag = Math.min(turnDuty * topSpeed / (1 - deadband), Math.abs(aims[1] - aims[0]) / 2);
        double pushed = push * Math.pow((speeds[1] - speeds[0]) / track, 2);
        aims[0] += pushed + turning * drag;
        aims[1] += pushed - turning * drag;
        for (int part = 0; part < 10; part++) {
            for (int wheel = 0; wheel < 2; wheel++) {
                speeds[wheel] += (aims[wheel] - speeds[wheel]) * 0.001 / lag;
                travels[wheel] += 0.001 * speeds[wheel];
            }
            truth[X] += 0.0005 * (speeds[0] + speeds[1]) * Math.cos(truth[YAW]);
            truth[Y] += 0.0005 * (speeds[0] + speeds[1]) * Math.sin(truth[YAW]);
            truth[YAW] += 0.001 * (speeds[1] - speeds[0]) / track;
        }
        farthest = Math.max(farthest, Math.hypot(truth[X], truth[Y]));
        tracker.observe(++step * 0.01, State.pose(truth));
        return new Reading(
                step * 0.01,
                encoderSigns[0] * Math.rint(travels[encodersSwapped ? 1 : 0] * ticksPerMetre),
                encoderSigns[1] * Math.rint(travels[encodersSwapped ? 0 : 1] * ticksPerMetre));
    }

    private double aim(int wheel, double duty) {
        double dead = duty > 0 ? positiveDeadband : deadband;
        return motorSigns[wheel] * topSpeed * Math.signum(duty) * Math.max(0, Math.abs(duty) - dead) / (1 - dead);
    }

    @Override
    public List<Fix> take() {
        List<Fix> fixes = new ArrayList<>();
        tracker.deliver(
                step * 0.01, pose -> fixes.add(new Fix(pose.pose(), stamped ? pose.stamp() : step * 0.01, 0, stamped)));
        return fixes;
    }

    @Override
    public boolean ask(String question) {
        return travels[question.contains("left") ? 0 : 1] > 0;
    }
}
