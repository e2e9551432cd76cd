package io.clearway.navigate.sense;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Pose;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.List;
import java.util.function.DoubleFunction;

/** All that a robot has learned from its scans. */
public final class Perception implements Sight {
    private final Returns returns;

    public Perception(RobotSpec spec, LidarSettings lidar) {
        returns = new Returns(lidar, spec.body());
    }

    public void see(Scan scan, DoubleFunction<Pose> robotAt) {
        returns.fill(scan, robotAt);
    }

    @Override
    public Returns returns() {
        return returns;
    }

    @Override
    public List<Mover> movers() {
        return List.of();
    }

    @Override
    public List<Convex> obstacles() {
        return List.of();
    }
}
