package io.clearway.robot.mission;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.geometry.World;
import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.robot.io.Code;
import io.clearway.robot.io.Reason;
import io.clearway.robot.loop.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a person's steering into short routes that end at rest. So a robot that is driven by hand goes through the same
 * controller, safety check and claims as any other.
 */
final class HandDriver {
    /** Seconds without a command after which the robot brakes: the hand has let go, or the link has dropped. */
    static final double LET_GO = 0.4;
    /** Seconds of steering in a route: the longest that stays clear is taken. */
    private static final double[] LENGTHS = {1.6, 0.8, 0.4, 0.2, 0.1};
    /** Seconds between a route's nodes, and for which one route is used. */
    private static final double STEP = 0.05;

    private static final double FRESH = 0.3;
    /** The share of the accelerations that a route uses. The rest is for corrections. */
    private static final double EASE = 0.7;

    enum Hand implements Code {
        BY_HAND,
        HAND_BLOCKED
    }

    private final RobotSpec spec;
    private final Limits limits;
    private final Dynamics dynamics;
    private final Proximity proximity;
    private Command.@Nullable Steer steering;
    private double heardAt;
    private double plannedAt;
    private Optional<Route> route = Optional.empty();

    HandDriver(RobotSpec spec) {
        this.spec = spec;
        limits = spec.cruise();
        dynamics = spec.dynamics();
        proximity = new Proximity(spec.body());
    }

    /** Steering takes over from a goal. Letting go ends no goal, as a page may do that long after it last steered. */
    void take(Command.Steer command, double now, Mission mission) {
        if (command.speed() == 0 && command.turnRate() == 0) {
            letGo();
            return;
        }
        mission.end(Event.Type.CANCELLED, Hand.BY_HAND.because("driven by hand"));
        plannedAt = command.equals(steering) ? plannedAt : Double.NEGATIVE_INFINITY;
        steering = command;
        heardAt = now;
    }

    void letGo() {
        steering = null;
        route = Optional.empty();
    }

    /** The route to follow now, if someone steers and there is room. */
    Optional<Route> advance(double now, boolean held, Snapshot snapshot, Supplier<World> world) {
        Command.Steer command = steering;
        if (command == null || held || now - heardAt > LET_GO) {
            letGo();
        } else if (now - plannedAt >= FRESH) {
            plannedAt = now;
            route = plan(command, snapshot, world.get());
        }
        return route;
    }

    /** What the robot says of itself while someone steers. */
    Optional<Reason> reason() {
        return Optional.ofNullable(steering)
                .map(any -> route.isPresent()
                        ? Hand.BY_HAND.because("driven by hand")
                        : Hand.HAND_BLOCKED.because("driven by hand, but something is in the way"));
    }

    private Optional<Route> plan(Command.Steer command, Snapshot snapshot, World world) {
        double wanted = 2 * spec.tuning().margin() + snapshot.uncertainty;
        // A robot that is nearer than that already may still move along or away.
        double least = proximity.clearance(world, snapshot.state, wanted);
        for (double length : LENGTHS) {
            List<double[]> states = new ArrayList<>(List.of(snapshot.state.clone()));
            for (int step = 0; step * STEP < length; step++) {
                extend(states, command.speed(), command.turnRate());
            }
            while (!State.resting(states.get(states.size() - 1))) {
                extend(states, 0, 0);
            }
            if (states.stream().allMatch(state -> proximity.clearance(world, state, wanted) >= least - 1e-9)) {
                double[] times = IntStream.range(0, states.size())
                        .mapToDouble(node -> node * STEP)
                        .toArray();
                return Optional.of(new Route(times, states.toArray(double[][]::new), spec.radius()));
            }
        }
        return Optional.empty();
    }

    private void extend(List<double[]> states, double speed, double turnRate) {
        double[] last = states.get(states.size() - 1);
        double[] next = new double[State.SIZE];
        next[SPEED] = speed;
        next[YAW_RATE] = turnRate;
        limits.enforce(last, next, EASE * STEP);
        dynamics.advance(last, next, STEP);
        states.add(next);
    }
}
