package io.clearway.robot.mission;

import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import java.util.List;
import java.util.Optional;

/**
 * What dashboards and recordings show of a robot at one moment.
 *
 * @param whereabouts empty while the robot does not know where it is
 */
public record Report(
        double time,
        Status status,
        World world,
        Optional<Whereabouts> whereabouts,
        double speed,
        double turnRate,
        Counters counters) {

    public record Whereabouts(Pose pose, double clearance, double uncertainty, double poseAge, List<Pose> prediction) {}

    public record Counters(long stepMicros, long missedDeadlines, long refusedPlans, long rejectedPoses) {}
}
