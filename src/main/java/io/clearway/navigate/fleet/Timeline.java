package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import java.util.List;
import java.util.stream.IntStream;

/** Poses (x, y and a continuous yaw) {@code dt} apart, from the moment that their message was sent. */
public record Timeline(double dt, List<Pose> poses) {
    public static Timeline of(Route route, double clock, double dt, int most) {
        int steps = (int) Math.min(most, Math.ceil(Math.max(0, route.duration() - clock) / dt));
        return new Timeline(
                dt,
                IntStream.rangeClosed(0, steps)
                        .mapToObj(i -> State.pose(route.at(clock + i * dt)))
                        .toList());
    }

    public double duration() {
        return dt * (poses.size() - 1);
    }

    public Pose at(double time) {
        double steps = State.clamp(time / dt, 0, poses.size() - 1);
        return poses.get((int) steps).toward(poses.get((int) Math.ceil(steps)), steps - (int) steps);
    }
}
