package io.clearway.navigate.fleet;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import java.util.List;
import java.util.stream.IntStream;

/** Poses (x, y and a continuous yaw) {@code dt} apart, from the moment that their message was sent. */
public record Timeline(double dt, List<double[]> poses) {
    public static Timeline of(Route route, double clock, double dt, int most) {
        int steps = (int) Math.min(most, Math.ceil(Math.max(0, route.duration() - clock) / dt));
        return new Timeline(
                dt,
                IntStream.rangeClosed(0, steps)
                        .mapToObj(i -> pose(route.at(clock + i * dt)))
                        .toList());
    }

    public static double[] pose(double[] state) {
        return new double[] {state[X], state[Y], state[YAW]};
    }

    public double duration() {
        return dt * (poses.size() - 1);
    }

    public double[] at(double time) {
        double steps = State.clamp(time / dt, 0, poses.size() - 1);
        double[] a = poses.get((int) steps);
        double[] b = poses.get((int) Math.ceil(steps));
        double share = steps - (int) steps;
        return new double[] {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])};
    }
}
