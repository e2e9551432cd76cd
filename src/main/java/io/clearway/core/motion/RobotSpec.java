package io.clearway.core.motion;

import io.clearway.core.geometry.Body;
import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;

/** Everything that describes a robot to its controller and its route search. */
public record RobotSpec(String id, Body body, Limits limits, Tuning tuning, Tolerance tolerance, Reserve reserve) {
    /** The stop plan is preallocated, so the time to brake from top speed is bounded. */
    private static final double LONGEST_STOP = 120;

    public RobotSpec {
        if (Math.max(limits.speed(), limits.reverseSpeed()) / limits.accel() > LONGEST_STOP
                || limits.turnRate() / limits.turnAccel() > LONGEST_STOP) {
            throw new IllegalArgumentException(
                    "braking from top speed would take over two minutes; raise the acceleration");
        }
    }

    /** A robot that keeps no reserve. */
    public RobotSpec(String id, Body body, Limits limits, Tuning tuning, Tolerance tolerance) {
        this(id, body, limits, tuning, tolerance, Reserve.NONE);
    }

    public static RobotSpec withDefaults(String id, Body body, Limits limits) {
        return new RobotSpec(id, body, limits, Tuning.derive(body, limits), Tolerance.derive(body));
    }

    public RobotSpec with(Tuning other) {
        return new RobotSpec(id, body, limits, other, tolerance, reserve);
    }

    public RobotSpec with(Limits other) {
        return new RobotSpec(id, body, other, tuning, tolerance, reserve);
    }

    public RobotSpec with(Reserve other) {
        return new RobotSpec(id, body, limits, tuning, tolerance, other);
    }

    public Dynamics dynamics() {
        return Dynamics.of(limits, body.is3d());
    }

    public double radius() {
        return body.radius();
    }

    /** The limits that routes are timed for. */
    public Limits cruise() {
        return limits.cappedAt(tuning.cruiseSpeed());
    }

    /** What the QP adds to the margin, so that linearisation and solver error rarely fail the safety check. */
    public double cushion() {
        return Math.min(0.5 * tuning.margin(), 0.012 * radius());
    }
}
