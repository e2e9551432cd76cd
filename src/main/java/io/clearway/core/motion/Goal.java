package io.clearway.core.motion;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.core.model.State;

/** A place to go. A yaw of NaN leaves the heading free. */
public record Goal(double x, double y, double z, double yaw) {
    public Goal {
        if (!Double.isFinite(x + y + z) || Double.isInfinite(yaw)) {
            throw new IllegalArgumentException("a goal must be finite");
        }
    }

    public static Goal at(double x, double y) {
        return new Goal(x, y, 0, Double.NaN);
    }

    public boolean hasYaw() {
        return !Double.isNaN(yaw);
    }

    public double distanceFrom(double[] state) {
        double dx = state[X] - x;
        double dy = state[Y] - y;
        double dz = state[Z] - z;
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }

    public double distanceTo(Goal other) {
        return Math.hypot(Math.hypot(other.x - x, other.y - y), other.z - z);
    }

    /** Whether a state is within a share of the tolerance. */
    public boolean holds(double[] state, Tolerance tolerance, double share) {
        return distanceFrom(state) <= share * tolerance.position()
                && (!hasYaw() || Math.abs(State.wrap(state[YAW] - yaw)) <= share * tolerance.yaw());
    }
}
