package io.clearway.navigate.estimate;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.robot.io.PoseQueue;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoseEstimatorTest {
    private static final double TRACK = 0.24;

    private final Random random = new Random(1);
    private final PoseQueue poses = new PoseQueue();
    private final PoseBatch batch = new PoseBatch();
    private final double[] estimate = new double[State.SIZE];
    private PoseEstimator estimator = estimator(true, PoseSettings.Tag.ON_AXLE);
    private double leftSize = 1;
    private int step;

    private static PoseEstimator estimator(boolean external, PoseSettings.Tag tag) {
        return new PoseEstimator(
                new PoseSettings(external, 0.005, 0.01, 0, 0.5, tag, 1e-3, 0.03, 0.08, true), TRACK, 0.2);
    }

    /** The robot drives a circle of radius 1 at 0.5 m/s. */
    private static double[] truth(double time) {
        return State.atRest(Math.sin(time / 2), 1 - Math.cos(time / 2), time / 2);
    }

    /** Drives on, and has {@code tracker} send a pose at every third step. */
    private void drive(double seconds, DoubleConsumer tracker) {
        for (int end = step + (int) (100 * seconds); step < end; ) {
            double now = ++step * 0.01;
            if (step % 3 == 0) {
                tracker.accept(now);
            }
            poses.drainInto(batch);
            estimator.update(now, 0.01, 0.005 * (1 - TRACK / 2) / leftSize, 0.005 * (1 + TRACK / 2), batch);
        }
        estimator.poseInto(estimate);
    }

    private void send(double time, double shift) {
        double[] pose = truth(time);
        poses.offer(
                new Pose(
                        pose[X] + shift + 0.005 * random.nextGaussian(),
                        pose[Y] + 0.005 * random.nextGaussian(),
                        State.wrap(pose[YAW] + 0.01 * random.nextGaussian())),
                time);
    }

    private double error() {
        return State.travel(estimate, truth(step * 0.01), 0.2);
    }

    @Test
    void latePosesAreFusedAtTheTimeWhenTheyWereTrue() {
        drive(10, now -> send(Math.max(0, now - 0.205), 0));
        // Taken as fresh, they would leave the estimate 10 cm behind.
        assertThat(error()).isLessThan(estimator.uncertainty()).isLessThan(0.006);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 0.25})
    void theDelayOfUnstampedPosesIsLearntFromTheWheels(double delay) {
        DoubleUnaryOperator travel = time -> time <= 0 ? 0 : 0.25 * (time - Math.sin(2 * time) / 2);
        for (step = 1; step <= 400; step++) {
            double now = step * 0.01;
            if (step % 3 == 0) {
                double x = travel.applyAsDouble(now - 0.5 - delay) + 0.005 * random.nextGaussian();
                poses.offer(new Pose(x, 0, 0), now, false, null);
            }
            poses.drainInto(batch);
            double rolled = travel.applyAsDouble(now - 0.5) - travel.applyAsDouble(now - 0.51);
            estimator.update(now, 0.01, rolled, rolled, batch);
        }
        assertThat(estimator.delay()).isCloseTo(delay, within(0.015));
        assertThat(estimator.timingDoubt()).isBetween(Math.abs(estimator.delay() - delay), 0.04);
        assertThat(estimator.jumps()).isZero();
    }

    @Test
    void aDeclaredErrorDoesNotAverageDown() {
        estimator = new PoseEstimator(
                PoseSettings.of(
                        new PoseSettings.Source(true, 0.03, 0.01, 0.5, PoseSettings.Tag.ON_AXLE),
                        PoseSettings.Odometry.ENCODERS),
                TRACK,
                0.2);
        drive(10, now -> send(now, 0));
        assertThat(estimator.uncertainty()).isBetween(0.03, 0.06);
    }

    @Test
    void wheelsThatSlipMoreThanAssumedAreNoJump() {
        estimator = new PoseEstimator(
                PoseSettings.of(
                        new PoseSettings.Source(true, 0.002, 0.01, 0.5, PoseSettings.Tag.ON_AXLE),
                        PoseSettings.Odometry.ENCODERS),
                TRACK,
                0.2);
        drive(10, now -> {
            leftSize = 1 + 0.15 * Math.sin(3 * now);
            poses.offer(State.pose(truth(now)), now);
        });
        assertThat(estimator.jumps()).isZero();
        assertThat(error()).isLessThan(estimator.uncertainty());
    }

    @Test
    void posesOutOfOrderDoNoHarm() {
        drive(10, now -> send(Math.max(0, now - random.nextDouble(0.02, 0.15)), 0));
        assertThat(estimator.rejected()).isGreaterThan(20);
        assertThat(error()).isLessThan(0.006);
    }

    @Test
    void outliersAreDropped() {
        drive(10, now -> send(now, step % 30 == 0 ? 1 : 0));
        assertThat(estimator.rejected()).isEqualTo(33);
        assertThat(estimator.jumps()).isZero();
        assertThat(error()).isLessThan(0.006);
    }

    @Test
    void aLastingJumpIsBelievedOnce() {
        drive(3, now -> send(now, 0));
        drive(2, now -> send(now, 1));
        assertThat(estimator.jumps()).isEqualTo(1);
        assertThat(estimate[X] - truth(5)[X]).isCloseTo(1, within(0.01));
    }

    @Test
    void aTagOffTheAxleIsAllowedFor() {
        estimator = estimator(true, new PoseSettings.Tag(0.1, -0.05, 1));
        drive(5, now -> {
            double[] p = truth(now);
            poses.offer(
                    new Pose(
                            p[X] + 0.1 * Math.cos(p[YAW]) + 0.05 * Math.sin(p[YAW]),
                            p[Y] + 0.1 * Math.sin(p[YAW]) - 0.05 * Math.cos(p[YAW]),
                            p[YAW] + 1),
                    now);
        });
        assertThat(error()).isLessThan(1e-4);
    }

    @Test
    void anUnevenWheelIsLearnt() {
        leftSize = 1.05;
        drive(10, now -> send(now, 0));
        assertThat(estimator.leftSize() / estimator.rightSize()).isCloseTo(1.05, within(0.005));
    }

    @Test
    void withoutPosesUncertaintyGrowsThePaceDropsAndThePoseGoesStale() {
        drive(3, now -> send(now, 0));
        assertThat(estimator.pace()).isEqualTo(1);
        assertThat(estimator.stale(3)).isFalse();
        drive(8, now -> {});
        assertThat(estimator.pace()).isLessThan(0.8);
        assertThat(estimator.stale(11)).isTrue();
    }

    @Test
    void wheelsAloneCarryTheStartPoseForward() {
        estimator = estimator(false, PoseSettings.Tag.ON_AXLE);
        estimator.startAt(Pose.ORIGIN);
        drive(10, now -> {});
        assertThat(error()).isLessThan(1e-4);
        assertThat(estimator.stale(10)).isFalse();
    }
}
