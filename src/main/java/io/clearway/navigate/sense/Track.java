package io.clearway.navigate.sense;

import io.clearway.core.geometry.Point;
import io.clearway.core.motion.Mover;

/** One thing that is followed from scan to scan, by a Kalman filter for constant velocity. Both axes share a covariance. */
final class Track {
    /** Metres around it in which returns are its own. */
    static final double SKIN = 0.08;
    /** The density of a walker's changes of velocity, in m²/s³. */
    private static final double WANDER = 0.3;
    /** Metres a second: the deviation of a velocity that has not been measured. */
    private static final double FIRST_SPEED = 1.5;
    /** Metres a second above which a thing starts to count as moving, and below which it stops. */
    private static final double MOVING_SPEED = 0.15;

    private static final double STANDING_SPEED = 0.08;
    /** Deviations from the prediction that mean a sudden turn, and the metres a second by which that may change the velocity. */
    private static final double SURPRISE = 2.5;

    private static final double SWERVE = 0.7;
    /** Scans that must show motion before it is believed. */
    private static final int SCANS_TO_BELIEVE = 3;
    /** Seconds in view without a sign of motion after which a thing stands. */
    private static final double STANDS_AFTER = 0.6;

    final int id;
    final double bornAt;
    double x;
    double y;
    double vx;
    double vy;
    /** The radius that fits its near side, and the one that holds all its returns. */
    double radius;

    double extent;
    /** When it was last seen. */
    double time;

    boolean moving;
    /** Whether its radius was measured with the whole of it in view. */
    boolean sized;
    /** Scans since it was last seen that saw through the place where it should be. */
    int absences;

    private double placeVariance;
    private double crossVariance;
    private double speedVariance = FIRST_SPEED * FIRST_SPEED;
    private double stirredAt;
    private int stirs = 1;

    Track(int id, Blobs.Blob blob, Point centre, double size, double deviation) {
        this.id = id;
        bornAt = time = stirredAt = blob.time;
        x = centre.x();
        y = centre.y();
        radius = extent = size;
        sized = !blob.cutOff;
        placeVariance = deviation * deviation;
    }

    double xAt(double when) {
        return x + vx * (when - time);
    }

    double yAt(double when) {
        return y + vy * (when - time);
    }

    /** Whether a return at a time is its own. */
    boolean holds(double px, double py, double when) {
        double reach = Math.max(radius, extent) + SKIN;
        return (px - xAt(when)) * (px - xAt(when)) + (py - yAt(when)) * (py - yAt(when)) < reach * reach;
    }

    /** The variance of the place that is predicted for a time. */
    double varianceAt(double when) {
        double dt = Math.max(0, when - time);
        return placeVariance + dt * (2 * crossVariance + dt * (speedVariance + dt * WANDER / 3));
    }

    void correct(double when, double seenX, double seenY, double deviation, boolean stirring) {
        double dt = Math.max(0, when - time);
        double missX = seenX - xAt(when);
        double missY = seenY - yAt(when);
        if (missX * missX + missY * missY > SURPRISE * SURPRISE * (varianceAt(when) + deviation * deviation)) {
            speedVariance += SWERVE * SWERVE;
        }
        double place = varianceAt(when);
        double cross = crossVariance + dt * (speedVariance + dt * WANDER / 2);
        double total = place + deviation * deviation;
        x = xAt(when) + place / total * missX;
        y = yAt(when) + place / total * missY;
        vx += cross / total * missX;
        vy += cross / total * missY;
        placeVariance = place - place * place / total;
        crossVariance = cross - place * cross / total;
        speedVariance += dt * WANDER - cross * cross / total;
        time = when;
        absences = 0;
        judge(stirring);
    }

    private void judge(boolean stirring) {
        double speed = Math.sqrt(vx * vx + vy * vy);
        if (stirring) {
            stirredAt = time;
            stirs++;
            moving = speed > (moving ? STANDING_SPEED : MOVING_SPEED) && stirs >= SCANS_TO_BELIEVE;
        } else if (time - stirredAt > STANDS_AFTER) {
            moving = false;
        }
    }

    /** Whether it showed motion too briefly to be believed, and has stopped. */
    boolean mistaken() {
        return stirs < SCANS_TO_BELIEVE && time - stirredAt > STANDS_AFTER;
    }

    Mover asMover() {
        return new Mover(id, time, x, y, vx, vy, Math.max(radius, extent));
    }
}
