package io.clearway.robot.mission;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.robot.loop.Snapshot;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells observers how the robot stands at a steady rate, and of each new route at once. */
final class Reporter {
    /** Clearance is reported up to this many metres, or this many body radii if that is more. */
    private static final double CLEARANCE_RANGE = 2;

    private static final double CLEARANCE_RADII = 5;
    /** Seconds by which rounding may make a step seem early. */
    private static final double ROUNDING = 1e-6;

    private final Audience audience;
    private final Proximity proximity;
    private final double radius;
    private final double range;
    private Optional<Route> shownRoute = Optional.empty();
    private double dueAt;

    Reporter(RobotSpec spec, Audience audience) {
        this.audience = audience;
        proximity = new Proximity(spec.body());
        radius = spec.radius();
        range = Math.max(CLEARANCE_RANGE, CLEARANCE_RADII * radius);
    }

    void update(double now, Snapshot snapshot, Status status, World world, Eyes eyes) {
        if (!status.route().equals(shownRoute)) {
            shownRoute = status.route();
            audience.tell(observer -> observer.routeChanged(status.route()));
        }
        if (now < dueAt - ROUNDING) {
            return;
        }
        dueAt = Math.max(dueAt + Supervisor.REPORT_PERIOD, now);
        Report report = new Report(
                now,
                status,
                world,
                snapshot.located ? Optional.of(whereabouts(snapshot, world, eyes)) : Optional.empty(),
                snapshot.state[SPEED],
                snapshot.state[YAW_RATE],
                new Report.Counters(
                        snapshot.stepNanos / 1000,
                        snapshot.missedDeadlines,
                        snapshot.refusedPlans,
                        snapshot.rejectedPoses));
        audience.tell(observer -> observer.report(report));
    }

    private Report.Whereabouts whereabouts(Snapshot snapshot, World world, Eyes eyes) {
        return new Report.Whereabouts(
                State.pose(snapshot.state),
                proximity.clearance(eyes.around(world, radius + range), snapshot.state, range),
                snapshot.uncertainty,
                snapshot.poseAge,
                Stream.of(snapshot.prediction).map(State::pose).toList());
    }
}
