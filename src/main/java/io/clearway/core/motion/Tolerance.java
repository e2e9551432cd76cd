package io.clearway.core.motion;

import io.clearway.core.geometry.Body;
import io.clearway.core.model.State;

/** How near a goal counts as there. */
public record Tolerance(double position, double yaw) {
    public Tolerance {
        if (!(position > 0 && yaw > 0 && Double.isFinite(position + yaw))) {
            throw new IllegalArgumentException("tolerances must be finite numbers above 0");
        }
    }

    public static Tolerance derive(Body body) {
        return new Tolerance(State.clamp(0.2 * body.radius(), 0.01, 0.1), 0.05);
    }
}
