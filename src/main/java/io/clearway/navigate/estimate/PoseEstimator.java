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
    private static final int HISTORY = 512;
    /** Outliers in a row that agree with each other, after which they are believed: the robot was relocalised. */
    private static final int JUMP_POSES = 5;

    private static final int SETTLING_POSES = 10;
    private static final double SIGMAS = 3;

    private final PoseSettings settings;
    private final double radius;
    private final Kalman fused;
    private final Kalman present;
    private final WheelsAgainstPoses agreement;

    private final double[] lastOutlier = new double[3];
    // The wheel steps that the fused filter has not taken yet: when each ends, and how far each wheel rolls.
    private final double[] ends = new double[HISTORY];
    private final double[] lefts = new double[HISTORY];
    private final double[] rights = new double[HISTORY];
    private long oldest;
    private long newest;
    private double fusedTime = Double.NEGATIVE_INFINITY;
    private double acceptedTime = Double.NEGATIVE_INFINITY;
    private boolean located;
    private int agreeingOutliers;
    private int posesSinceJump;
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
        if (newest - oldest == HISTORY) {
            advanceTo(ends[(int) (oldest % HISTORY)]);
        }
        int at = (int) (newest++ % HISTORY);
        ends[at] = now;
        lefts[at] = left;
        rights[at] = right;
        if (fusedTime == Double.NEGATIVE_INFINITY) {
            fusedTime = now - seconds - settings.timeout();
        }
        boolean changed = false;
        for (int i = 0; i < poses.size(); i++) {
            changed |= settings.external() && fuse(poses.get(i), Math.min(poses.get(i).time, now));
        }
        if (changed) {
            replay();
        } else {
            present.predict(left, right, seconds);
        }
    }

    private boolean fuse(PoseFix fix, double time) {
        // A pose that a newer one has overtaken adds almost nothing.
        if (time < fusedTime || time == acceptedTime) {
            rejected++;
            return false;
        }
        advanceTo(time);
        if (located && fused.correct(fix)) {
            posesSinceJump++;
        } else if (!located || confirmsJump()) {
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
        double heading = fix.yaw - settings.tag().yaw();
        agreement.see(settings.tag().axleX(fix.x, heading), settings.tag().axleY(fix.y, heading), heading);
        return true;
    }

    private boolean confirmsJump() {
        double[] miss = fused.innovation.data;
        double change = Math.hypot(miss[0] - lastOutlier[0], miss[1] - lastOutlier[1])
                + radius * Math.abs(State.wrap(miss[2] - lastOutlier[2]));
        boolean agrees = change <= 0.25 * radius + 6 * (settings.positionNoise() + radius * settings.yawNoise());
        agreeingOutliers = agrees ? agreeingOutliers + 1 : 1;
        System.arraycopy(miss, 0, lastOutlier, 0, 3);
        return agreeingOutliers >= JUMP_POSES;
    }

    private void advanceTo(double time) {
        while (oldest < newest && fusedTime < time) {
            int at = (int) (oldest % HISTORY);
            double share = ends[at] <= time ? 1 : (time - fusedTime) / (ends[at] - fusedTime);
            double until = Math.min(ends[at], time);
            fused.predict(share * lefts[at], share * rights[at], until - fusedTime);
            agreement.roll(share * lefts[at], share * rights[at], until - fusedTime);
            lefts[at] *= 1 - share;
            rights[at] *= 1 - share;
            fusedTime = until;
            oldest += ends[at] <= time ? 1 : 0;
        }
    }

    private void replay() {
        present.copyFrom(fused);
        double time = fusedTime;
        for (long step = oldest; step < newest; step++) {
            int at = (int) (step % HISTORY);
            present.predict(lefts[at], rights[at], ends[at] - time);
            time = ends[at];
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
        return settings.external() ? bound : Math.min(bound, 0.25 * radius);
    }

    /** The share of its speed at which a robot this uncertain should drive. */
    public double pace() {
        return State.clamp(1.25 - 2.5 * uncertainty() / radius, 0.3, 1);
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
        tape.all(ends);
        tape.all(lefts);
        tape.all(rights);
        oldest = tape.of(oldest);
        newest = tape.of(newest);
        fusedTime = tape.of(fusedTime);
        acceptedTime = tape.of(acceptedTime);
        located = tape.of(located);
        agreeingOutliers = tape.of(agreeingOutliers);
        posesSinceJump = tape.of(posesSinceJump);
        jumps = tape.of(jumps);
        rejected = tape.of(rejected);
    }
}
