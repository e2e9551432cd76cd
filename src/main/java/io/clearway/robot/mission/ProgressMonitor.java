package io.clearway.robot.mission;

import io.clearway.core.geometry.Pose;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Judges whether a robot is still getting anywhere on its way to a goal. Progress is a shorter way left than ever
 * before, or ground that the robot has not worn out. So a long detour counts, and going to and fro does not.
 */
final class ProgressMonitor {
    /** Seconds without progress before giving up, and when only a peer's new orders could help. */
    static final double GIVE_UP_AFTER = 60;

    private static final double GIVE_UP_WHEN_HOPELESS = 5;
    /** Seconds on end for which a robot waits for an obstacle to clear. */
    static final double WAIT_FOR_OBSTACLE = 30;
    /** Routes in a row that end or stall, with nobody to blame and no progress. */
    private static final int MAX_ATTEMPTS = 8;
    /** Passes over one patch of ground that count as progress: into a dead end, and out again. */
    private static final int USEFUL_PASSES = 2;
    /** A patch's side, in body radii. It is wide, so that two routes down one corridor share their patches. */
    private static final double PATCH = 4;

    private record Patch(long column, long row) {}

    private final double radius;
    private final Map<Patch, Integer> passes = new HashMap<>();
    private @Nullable Patch patch;
    private double progressAt;
    private double blockedSince = Double.POSITIVE_INFINITY;
    private double nearest = Double.POSITIVE_INFINITY;
    private int attempts;

    ProgressMonitor(double now, double radius) {
        this.radius = radius;
        progressAt = now;
    }

    /** The robot is on a route to its goal, with this many metres left. */
    void approaching(double now, double left, Pose pose) {
        boolean nearer = left < nearest - radius;
        nearest = nearer ? left : nearest;
        if (entersUsefulGround(pose) || nearer) {
            attempts = 0;
            progressAt = now;
        }
    }

    private boolean entersUsefulGround(Pose pose) {
        double side = PATCH * radius;
        // A robot has left a patch once it is a radius beyond the edge, so that wavering on the edge is no pass.
        if (patch != null
                && Math.max(Math.abs(pose.x() - side * patch.column), Math.abs(pose.y() - side * patch.row))
                        < side / 2 + radius) {
            return false;
        }
        patch = new Patch(Math.round(pose.x() / side), Math.round(pose.y() / side));
        return passes.merge(patch, 1, Integer::sum) <= USEFUL_PASSES;
    }

    /** Time that is no sign of being stuck, such as that spent at the goal. */
    void excuse(double now) {
        progressAt = now;
    }

    /** The robot is at its goal, so a later way back to it is judged afresh. */
    void startOver() {
        passes.clear();
        nearest = Double.POSITIVE_INFINITY;
        attempts = 0;
    }

    /** Notes whether a search found the way shut by something that may clear. Stalls before that were not the route's fault. */
    void searched(double now, boolean blocked) {
        blockedSince = blocked ? Math.min(blockedSince, now) : Double.POSITIVE_INFINITY;
        attempts = blocked ? 0 : attempts;
    }

    boolean waitedLongEnough(double now) {
        return now - blockedSince > WAIT_FOR_OBSTACLE;
    }

    void attemptFailed() {
        attempts++;
    }

    void forgetAttempts() {
        attempts = 0;
    }

    int attempts() {
        return attempts;
    }

    boolean outOfAttempts() {
        return attempts >= MAX_ATTEMPTS;
    }

    double secondsWithoutProgress(double now) {
        return now - progressAt;
    }

    boolean outOfTime(double now, boolean hopeless) {
        return secondsWithoutProgress(now) > (hopeless ? GIVE_UP_WHEN_HOPELESS : GIVE_UP_AFTER);
    }
}
