package io.clearway.core.motion;

import io.clearway.core.geometry.Body;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import java.util.List;

/**
 * The controller's settings.
 *
 * @param dt seconds per stage of the horizon
 * @param gamma one decay rate per barrier order
 * @param margin the clearance that the safety check keeps
 * @param comfort in body radii, the clearance beyond the margin that routes keep where there is room; at 0 they neither
 *     keep off, nor seek the middle of a gap, nor slow down in it
 */
public record Tuning(double dt, int horizon, List<Double> gamma, double cruiseSpeed, double margin, double comfort) {
    public static final int MAX_HORIZON = 200;
    public static final double MIN_DT = 0.01;
    public static final double MAX_DT = 1;
    /** A margin of 0 means this: the safety check needs some room to prove anything. */
    public static final double LEAST_MARGIN = 1e-4;

    /** In body radii: about a quarter of a squarish robot's width, which is well above its errors in following a route. */
    public static final double USUAL_COMFORT = 0.4;

    public Tuning {
        gamma = List.copyOf(gamma);
        if (!(dt >= MIN_DT && dt <= MAX_DT && cruiseSpeed > 0 && margin > 0 && Double.isFinite(cruiseSpeed + margin))) {
            throw new IllegalArgumentException("dt must be 0.01 to 1, and cruise speed and margin above 0");
        }
        if (!(comfort >= 0 && Double.isFinite(comfort))) {
            throw new IllegalArgumentException("comfort must be 0 or more");
        }
        if (horizon < 2 || horizon > MAX_HORIZON) {
            throw new IllegalArgumentException("the horizon must be 2 to " + MAX_HORIZON + " stages");
        }
        if (gamma.isEmpty() || gamma.size() > horizon || !gamma.stream().allMatch(rate -> rate > 0 && rate <= 1)) {
            throw new IllegalArgumentException(
                    "gamma needs one rate above 0 and at most 1 per barrier order, and no more orders than stages");
        }
    }

    public Tuning(double dt, int horizon, List<Double> gamma, double cruiseSpeed, double margin) {
        this(dt, horizon, gamma, cruiseSpeed, margin, USUAL_COMFORT);
    }

    public Tuning withComfort(double radii) {
        return new Tuning(dt, horizon, gamma, cruiseSpeed, margin, radii);
    }

    /** Settings that need no tuning: a stage covers about one body radius, and the margin is 2% of the width, up to 1 cm. */
    public static Tuning derive(Body body, Limits limits) {
        double dt = body.radius() / limits.speed() >= 0.1 ? 0.1 : 0.05;
        return new Tuning(dt, 12, List.of(3 * dt), limits.speed(), State.clamp(0.02 * body.width(), 0.001, 0.01));
    }
}
