package io.clearway.navigate.estimate;

import io.clearway.core.model.State;
import io.clearway.core.model.Tape;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.misc.UnrolledInverseFromMinor_DDRM;

/**
 * An extended Kalman filter over x, y, yaw, the true size of each wheel as a share of its nominal size, and the delay:
 * the seconds by which poses trail the odometry, beyond what their times say.
 */
final class Kalman {
    static final int EAST = 0;
    static final int NORTH = 1;
    static final int HEADING = 2;
    static final int LEFT_SIZE = 3;
    static final int RIGHT_SIZE = 4;
    static final int DELAY = 5;
    private static final int SIZE = 6;
    /** The delays that are believed, and in seconds per root second how fast one may wander. */
    private static final double LEAST_DELAY = -0.3;

    private static final double MOST_DELAY = 0.5;
    private static final double DELAY_WANDER = 0.003;
    /** Standard deviation of the seconds by which one unstamped pose is later than the next. */
    private static final double JITTER = 0.008;
    /** The least and the most size of a wheel. Without encoders it stands for the motor's strength too. */
    private static final double LEAST_SIZE = 0.5;

    private static final double MOST_SIZE = 1.5;
    /** The variance of the wheels' mean size over that of their difference: tyres keep their girth, but load shifts. */
    private static final double COMMON_WANDER = 0.04;
    /** The chi-square of three degrees of freedom that one good pose in 100,000 exceeds. */
    private static final double GATE = 26;
    /** No pose is trusted beyond this, in metres and radians: time stamps have errors too. */
    private static final double LEAST_NOISE = 1e-4;

    final double[] mean = {0, 0, 0, 1, 1, 0};
    /** The last pose less its prediction. */
    final DMatrixRMaj innovation = new DMatrixRMaj(3, 1);

    private final PoseSettings settings;
    private final double track;
    private final double positionVariance;
    private final double yawVariance;
    private final Roughness roughness = new Roughness();
    private final double[] velocity = new double[3];
    private final DMatrixRMaj covariance = new DMatrixRMaj(SIZE, SIZE);
    private final DMatrixRMaj transition = CommonOps_DDRM.identity(SIZE);
    private final DMatrixRMaj square = new DMatrixRMaj(SIZE, SIZE);
    private final DMatrixRMaj observation = new DMatrixRMaj(3, SIZE);
    private final DMatrixRMaj cross = new DMatrixRMaj(SIZE, 3);
    private final DMatrixRMaj spread = new DMatrixRMaj(3, 3);
    private final DMatrixRMaj inverse = new DMatrixRMaj(3, 3);
    private final DMatrixRMaj gain = new DMatrixRMaj(SIZE, 3);
    private final DMatrixRMaj weighted = new DMatrixRMaj(3, 1);
    private final DMatrixRMaj correction = new DMatrixRMaj(SIZE, 1);

    Kalman(PoseSettings settings, double track) {
        this.settings = settings;
        this.track = track;
        positionVariance = Math.pow(Math.max(settings.positionNoise(), LEAST_NOISE), 2);
        yawVariance = Math.pow(Math.max(settings.yawNoise(), LEAST_NOISE), 2);
        CommonOps_DDRM.setIdentity(observation);
    }

    void copyFrom(Kalman other) {
        System.arraycopy(other.mean, 0, mean, 0, SIZE);
        covariance.setTo(other.covariance);
        roughness.copyFrom(other.roughness);
    }

    /** Starts again from one pose of the tag. */
    void reset(PoseFix fix) {
        PoseSettings.Tag tag = settings.tag();
        double heading = fix.yaw - tag.yaw();
        place(tag.axleX(fix.x, heading), tag.axleY(fix.y, heading), heading);
        double variance = positionVariance + (tag.x() * tag.x() + tag.y() * tag.y()) * yawVariance;
        covariance.set(EAST, EAST, variance);
        covariance.set(NORTH, NORTH, variance);
        covariance.set(HEADING, HEADING, yawVariance);
        addCovariance(fix, covariance);
    }

    private static void addCovariance(PoseFix fix, DMatrixRMaj sum) {
        for (int row = EAST; row <= HEADING; row++) {
            for (int column = EAST; column <= HEADING; column++) {
                sum.add(row, column, fix.covariance[row][column]);
            }
        }
    }

    /** Starts again from an exactly known pose of the axle. */
    void place(double x, double y, double yaw) {
        mean[EAST] = x;
        mean[NORTH] = y;
        mean[HEADING] = yaw;
        mean[LEFT_SIZE] = mean[RIGHT_SIZE] = 1;
        covariance.zero();
        covariance.set(LEFT_SIZE, LEFT_SIZE, settings.sizeDoubt() * settings.sizeDoubt());
        covariance.set(RIGHT_SIZE, RIGHT_SIZE, settings.sizeDoubt() * settings.sizeDoubt());
        covariance.set(DELAY, DELAY, settings.delayDoubt() * settings.delayDoubt());
    }

    /** Rolls each wheel on by a nominal distance. */
    void predict(double left, double right, double seconds) {
        double run = (mean[LEFT_SIZE] * left + mean[RIGHT_SIZE] * right) / 2;
        double turn = (mean[RIGHT_SIZE] * right - mean[LEFT_SIZE] * left) / track;
        double cos = Math.cos(mean[HEADING] + turn / 2);
        double sin = Math.sin(mean[HEADING] + turn / 2);
        mean[EAST] += run * cos;
        mean[NORTH] += run * sin;
        mean[HEADING] += turn;
        transition.set(EAST, HEADING, -run * sin);
        transition.set(NORTH, HEADING, run * cos);
        for (int wheel = LEFT_SIZE; wheel <= RIGHT_SIZE; wheel++) {
            double rolled = wheel == LEFT_SIZE ? left : right;
            transition.set(EAST, wheel, rolled * cos / 2);
            transition.set(NORTH, wheel, rolled * sin / 2);
            transition.set(HEADING, wheel, (wheel == LEFT_SIZE ? -rolled : rolled) / track);
        }
        CommonOps_DDRM.mult(transition, covariance, square);
        CommonOps_DDRM.multTransB(square, transition, covariance);
        // A little doubt grows at rest too, so that a nudged robot is followed; not where nothing could correct it.
        double idle = settings.external() ? 0.01 * seconds : 0;
        double variance = settings.slip() * settings.slip() * (Math.abs(left) + Math.abs(right) + idle);
        double slipped = roughness.factor() * variance;
        covariance.add(EAST, EAST, slipped / 4);
        covariance.add(NORTH, NORTH, slipped / 4);
        covariance.add(HEADING, HEADING, slipped / (track * track));
        double together = settings.measured() ? COMMON_WANDER * variance : variance;
        covariance.add(LEFT_SIZE, LEFT_SIZE, (together + variance) / 2);
        covariance.add(RIGHT_SIZE, RIGHT_SIZE, (together + variance) / 2);
        covariance.add(LEFT_SIZE, RIGHT_SIZE, (together - variance) / 2);
        covariance.add(RIGHT_SIZE, LEFT_SIZE, (together - variance) / 2);
        if (covariance.get(DELAY, DELAY) < settings.delayDoubt() * settings.delayDoubt()) {
            covariance.add(DELAY, DELAY, DELAY_WANDER * DELAY_WANDER * seconds);
        }
    }

    /** Whether the delay applies to a pose. Motors that answer late look just like poses that come late. */
    boolean delayed(PoseFix fix) {
        return !fix.timed || !settings.measured();
    }

    /**
     * Fuses a pose of the tag, unless it is an outlier.
     *
     * @param ago the seconds by which the filter has passed the time when the pose was true
     * @param left the wheel's nominal speed at that time, as is {@code right}
     */
    boolean correct(PoseFix fix, double ago, double left, double right) {
        PoseSettings.Tag tag = settings.tag();
        double armX = tag.x() * Math.cos(mean[HEADING]) - tag.y() * Math.sin(mean[HEADING]);
        double armY = tag.x() * Math.sin(mean[HEADING]) + tag.y() * Math.cos(mean[HEADING]);
        double speed = (mean[LEFT_SIZE] * left + mean[RIGHT_SIZE] * right) / 2;
        velocity[HEADING] = (mean[RIGHT_SIZE] * right - mean[LEFT_SIZE] * left) / track;
        velocity[EAST] = speed * Math.cos(mean[HEADING]) - velocity[HEADING] * armY;
        velocity[NORTH] = speed * Math.sin(mean[HEADING]) + velocity[HEADING] * armX;
        innovation.set(EAST, fix.x - mean[EAST] - armX + ago * velocity[EAST]);
        innovation.set(NORTH, fix.y - mean[NORTH] - armY + ago * velocity[NORTH]);
        innovation.set(HEADING, State.wrap(fix.yaw - mean[HEADING] - tag.yaw() + ago * velocity[HEADING]));
        for (int row = EAST; row <= HEADING; row++) {
            observation.set(row, DELAY, delayed(fix) ? -velocity[row] : 0);
        }
        observation.set(EAST, HEADING, -armY);
        observation.set(NORTH, HEADING, armX);
        CommonOps_DDRM.multTransB(covariance, observation, cross);
        CommonOps_DDRM.mult(observation, cross, spread);
        spread.add(EAST, EAST, positionVariance);
        spread.add(NORTH, NORTH, positionVariance);
        spread.add(HEADING, HEADING, yawVariance);
        addCovariance(fix, spread);
        for (int row = EAST; !fix.timed && row <= HEADING; row++) {
            for (int column = EAST; column <= HEADING; column++) {
                spread.add(row, column, JITTER * JITTER * velocity[row] * velocity[column]);
            }
        }
        UnrolledInverseFromMinor_DDRM.inv(spread, inverse);
        CommonOps_DDRM.mult(inverse, innovation, weighted);
        double surprise = CommonOps_DDRM.dot(innovation, weighted);
        roughness.learn(surprise, GATE);
        if (!(surprise <= GATE)) {
            return false;
        }
        CommonOps_DDRM.mult(cross, weighted, correction);
        for (int i = 0; i < SIZE; i++) {
            mean[i] += correction.get(i);
        }
        mean[LEFT_SIZE] = State.clamp(mean[LEFT_SIZE], LEAST_SIZE, MOST_SIZE);
        mean[RIGHT_SIZE] = State.clamp(mean[RIGHT_SIZE], LEAST_SIZE, MOST_SIZE);
        mean[DELAY] = State.clamp(mean[DELAY], LEAST_DELAY, MOST_DELAY);
        CommonOps_DDRM.mult(cross, inverse, gain);
        CommonOps_DDRM.multAddTransB(-1, gain, cross, covariance);
        // Rounding would otherwise let the covariance drift out of symmetry.
        CommonOps_DDRM.transpose(covariance, square);
        CommonOps_DDRM.add(0.5, covariance, 0.5, square, covariance);
        return true;
    }

    /** The standard deviation of the position of a point at this distance from the axle, in its worst direction. */
    double deviation(double radius) {
        double half = (covariance.get(EAST, EAST) - covariance.get(NORTH, NORTH)) / 2;
        double skew = covariance.get(EAST, NORTH);
        double position = covariance.get(NORTH, NORTH) + half + Math.sqrt(half * half + skew * skew);
        return Math.sqrt(position + radius * radius * covariance.get(HEADING, HEADING));
    }

    /** The same, but only to the side of the heading. */
    double deviationAcross(double radius) {
        double cos = Math.cos(mean[HEADING]);
        double sin = Math.sin(mean[HEADING]);
        double across = sin * sin * covariance.get(EAST, EAST)
                - 2 * sin * cos * covariance.get(EAST, NORTH)
                + cos * cos * covariance.get(NORTH, NORTH);
        return Math.sqrt(Math.max(0, across) + radius * radius * covariance.get(HEADING, HEADING));
    }

    double delayDeviation() {
        return Math.sqrt(covariance.get(DELAY, DELAY));
    }

    void transfer(Tape tape) {
        tape.all(mean);
        tape.all(covariance.data);
        roughness.transfer(tape);
    }
}
