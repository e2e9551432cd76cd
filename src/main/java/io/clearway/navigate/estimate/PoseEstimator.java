package io.clearway.navigate.estimate;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.core.model.Tape;

/**
 * The present pose, from wheel travel and from poses that arrive late. One filter stands at the time of the last pose;
 * a copy of it is rolled forward through the wheel travel since then.
 */
public final class PoseEstimator {
    /** Outliers in a row that agree with each other, after which they are believed: the robot was relocalised. */
    private static final int JUMP_POSES = 5;

    private static final int SETTLING_POSES = 10;
    private static final double SIGMAS = 3;
    /** Wheel steps to either side over which a speed is taken, since single encoder ticks are coarse. */
    private static final int SPEED_REACH = 3;
    /** Seconds between wheel steps that count as a stall, and after one until its backlog of poses and ticks has come in. */
    private static final double STALL = 0.05;

    private static final double BACKLOG = 0.04;
    /** The share of the timeout for which the poses of a stall are passed over. */
    private static final double PATIENT_SHARE = 0.8;
    /** Seconds by which the filter may have passed a pose's time because the delay has been revised. */
    private static final double OVERTAKEN = 0.15;

    private final PoseSettings settings;
    private final double radius;
    private final Kalman fused;
    private final Kalman present;
    private final WheelsAgainstPoses agreement;

    private final double[] lastOutlier = new double[3];
    private final WheelHistory wheels = new WheelHistory();
    /** The first wheel step that the fused filter has not taken whole. */
    private long oldest;

    private double fusedTime = Double.NEGATIVE_INFINITY;
    private double acceptedTime = Double.NEGATIVE_INFINITY;
    private boolean located;
    private int agreeingOutliers;
    private int posesSinceJump;
    private boolean delayed;
    private double stalledFrom;
    private double backlogUntil = Double.NEGATIVE_INFINITY;
    private int jumps;
    private long rejected;

    public PoseEstimator(PoseSettings settings, double track, double radius) {
        this.settings = settings;
        this.radius = radius;
        fused = new Kalman(settings, track);
        present = new Kalman(settings, track);
        agreement = new WheelsAgainstPoses(settings, track);
    }

    /** Sets the pose of a robot that has only its wheels. */
    public void startAt(Pose start) {
        fused.place(start.x(), start.y(), start.yaw());
        present.copyFrom(fused);
        located = true;
    }

    /** Takes in the wheels' travel over the {@code seconds} up to {@code now}, and then any waiting poses. */
    public void update(double now, double seconds, double left, double right, PoseBatch poses) {
        if (wheels.count() - oldest == WheelHistory.CAPACITY) {
            advanceTo(wheels.end(oldest));
        }
        wheels.add(now, seconds, left, right);
        // A robot at rest may doze, and its poses line up whenever they were taken.
        if (seconds > STALL && wheels.rolledLately()) {
            stalledFrom = now - seconds;
            backlogUntil = now + BACKLOG;
        }
        if (fusedTime == Double.NEGATIVE_INFINITY) {
            fusedTime = now - seconds - settings.timeout();
        }
        boolean changed = false;
        for (int i = 0; i < poses.size(); i++) {
            changed |= settings.external() && fuse(poses.get(i), now);
        }
        if (changed) {
            replay();
        } else {
            present.predict(left, right, seconds);
        }
    }

    private boolean fuse(PoseFix fix, double now) {
        double time = Math.min(fix.time, now);
        double trueAt = time - (fused.delayed(fix) ? fused.mean[Kalman.DELAY] : 0);
        // A pose that a newer one has overtaken adds almost nothing. One from a stall cannot be lined up with the
        // wheels.
        if (time <= acceptedTime
                || trueAt < fusedTime - (fused.delayed(fix) ? OVERTAKEN : 0)
                || inBacklog(fix, trueAt, now)) {
            rejected++;
            return false;
        }
        advanceTo(Math.min(trueAt, now));
        long step = Math.min(oldest, wheels.count() - 1);
        if (located
                && fused.correct(
                        fix,
                        fusedTime - trueAt,
                        wheels.speed(0, step, SPEED_REACH),
                        wheels.speed(1, step, SPEED_REACH))) {
            posesSinceJump++;
        } else if (!located || confirmsJump(fix)) {
            fused.reset(fix);
            jumps += located ? 1 : 0;
            located = true;
            posesSinceJump = 1;
        } else {
            rejected++;
            return false;
        }
        agreeingOutliers = 0;
        acceptedTime = time;
        delayed = fused.delayed(fix);
        double heading = fix.yaw - settings.tag().yaw();
        agreement.see(
                settings.tag().axleX(fix.x, heading),
                settings.tag().axleY(fix.y, heading),
                heading,
                fix.deviation(radius));
        return true;
    }

    /** A robot that keeps stalling would never get a pose, so near the timeout the outlier test decides alone. */
    private boolean inBacklog(PoseFix fix, double trueAt, double now) {
        return (trueAt > stalledFrom || !fix.timed)
                && trueAt < backlogUntil
                && age(now) < PATIENT_SHARE * settings.timeout();
    }

    private boolean confirmsJump(PoseFix fix) {
        double[] miss = fused.innovation.data;
        double change = Math.hypot(miss[0] - lastOutlier[0], miss[1] - lastOutlier[1])
                + radius * Math.abs(State.wrap(miss[2] - lastOutlier[2]));
        boolean agrees = change
                <= 0.25 * radius
                        + 6 * (settings.positionNoise() + radius * settings.yawNoise() + fix.deviation(radius));
        agreeingOutliers = agrees ? agreeingOutliers + 1 : 1;
        System.arraycopy(miss, 0, lastOutlier, 0, 3);
        return agreeingOutliers >= JUMP_POSES;
    }

    private void advanceTo(double time) {
        while (oldest < wheels.count() && fusedTime < time) {
            double until = Math.min(wheels.end(oldest), time);
            double left = wheels.travel(0, oldest, fusedTime, until);
            double right = wheels.travel(1, oldest, fusedTime, until);
            fused.predict(left, right, until - fusedTime);
            agreement.roll(left, right, until - fusedTime);
            fusedTime = until;
            oldest += wheels.end(oldest) <= time ? 1 : 0;
        }
    }

    private void replay() {
        present.copyFrom(fused);
        double time = fusedTime;
        for (long step = oldest; step < wheels.count(); step++) {
            double end = wheels.end(step);
            present.predict(wheels.travel(0, step, time, end), wheels.travel(1, step, time, end), end - time);
            time = end;
        }
    }

    /** Writes x, y and yaw into a state. */
    public void poseInto(double[] state) {
        state[X] = present.mean[Kalman.EAST];
        state[Y] = present.mean[Kalman.NORTH];
        state[YAW] = present.mean[Kalman.HEADING];
    }

    /** How far any point of the body may be from its estimate. On wheels alone it would grow for ever, so is capped. */
    public double uncertainty() {
        double bound = SIGMAS * present.deviation(radius);
        return settings.external() ? bound + settings.accuracy() : Math.min(bound, 0.25 * radius);
    }

    /** The seconds by which the last pose trailed the odometry, beyond what its time said. */
    public double delay() {
        return delayed ? fused.mean[Kalman.DELAY] : 0;
    }

    /** The seconds by which the robot may be ahead of its estimate, because the delay is not known exactly. */
    public double timingDoubt() {
        return delayed ? SIGMAS * fused.delayDeviation() : 0;
    }

    /** The share of its speed at which a robot this uncertain should drive. Doubt along its way is no reason to slow. */
    public double pace() {
        return State.clamp(
                1.25 - 2.5 * Math.min(uncertainty(), SIGMAS * present.deviationAcross(radius)) / radius, 0.3, 1);
    }

    public boolean located() {
        return located;
    }

    /** Whether enough poses have come for the uncertainty to be near its usual level. */
    public boolean settled() {
        return located && (!settings.external() || posesSinceJump >= SETTLING_POSES || uncertainty() < 0.01 * radius);
    }

    /** Seconds since the last accepted pose was true. */
    public double age(double now) {
        return settings.external() ? now - acceptedTime : 0;
    }

    public boolean stale(double now) {
        return !(age(now) <= settings.timeout());
    }

    /** Whether the poses keep contradicting the wheels, so that neither can be trusted. */
    public boolean contradicted() {
        return agreement.broken();
    }

    public void clearContradiction() {
        agreement.forget();
    }

    public double leftSize() {
        return present.mean[Kalman.LEFT_SIZE];
    }

    public double rightSize() {
        return present.mean[Kalman.RIGHT_SIZE];
    }

    /** How often the robot has been relocalised. */
    public int jumps() {
        return jumps;
    }

    /** Poses dropped as outliers or as out of order. */
    public long rejected() {
        return rejected;
    }

    public void transfer(Tape tape) {
        fused.transfer(tape);
        present.transfer(tape);
        agreement.transfer(tape);
        tape.all(lastOutlier);
        wheels.transfer(tape);
        oldest = tape.of(oldest);
        fusedTime = tape.of(fusedTime);
        acceptedTime = tape.of(acceptedTime);
        located = tape.of(located);
        agreeingOutliers = tape.of(agreeingOutliers);
        posesSinceJump = tape.of(posesSinceJump);
        delayed = tape.of(delayed);
        stalledFrom = tape.of(stalledFrom);
        backlogUntil = tape.of(backlogUntil);
        jumps = tape.of(jumps);
        rejected = tape.of(rejected);
    }
}
