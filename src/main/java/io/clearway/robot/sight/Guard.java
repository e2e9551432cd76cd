package io.clearway.robot.sight;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.GroundCheck;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.SeenGround;
import io.clearway.core.motion.Sensed;
import io.clearway.navigate.control.MovingObstacle;
import io.clearway.robot.loop.Orders;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Puts what has been seen into the orders. It also ends the route where the safety check would, so that the robot slows
 * down in good time and is not stopped at the last moment.
 */
final class Guard {
    /** Seconds between the samples of a route, and the most seconds of it that are looked at. */
    private static final double SAMPLE = 0.04;

    private static final double FORESIGHT = 20;
    /** The share of the looking rate that is asked for, which leaves the controller room. */
    private static final double LOOKING_SHARE = 0.75;
    /** Seconds before a swing over unseen ground at which the robot slows down for it. */
    private static final double LOOKING_LEAD = 0.5;
    /** Only the nearest movers go into the barrier rows, so a step costs the same in any crowd. */
    private static final int MOVERS_IN_ROWS = 4;
    /** Metres by which a mover is grown in the barrier rows. */
    private static final double BERTH = 0.08;
    /** Seconds for which orders may be in use. */
    private static final double ORDERS_LIFE = 0.5;

    private final RobotSpec spec;
    private final GroundCheck groundCheck;
    private final Proximity proximity;
    private final double[] probe = new double[State.SIZE];
    private final double horizon;
    private double pace;
    private boolean backsIntoUnseen;

    Guard(RobotSpec spec) {
        this.spec = spec;
        groundCheck = new GroundCheck(spec.body());
        proximity = new Proximity(spec.body());
        horizon = spec.tuning().horizon() * spec.tuning().dt();
    }

    /** Whether the last route was ended because it reverses onto unseen ground. */
    boolean backsIntoUnseen() {
        return backsIntoUnseen;
    }

    Orders amend(Orders orders, Bearings bearings) {
        double speed = Math.abs(bearings.snapshot().state[SPEED]);
        double planned = Math.min(spec.limits().speed(), speed + spec.limits().accel() * horizon / 2) * horizon;
        World world = bearings.world(Math.max(bearings.reach(), planned + 2 * spec.radius()));
        SeenGround ground = bearings.ground();
        Route route = orders.route();
        pace = 1;
        backsIntoUnseen = false;
        double limit = route == null ? Double.POSITIVE_INFINITY : limit(route, bearings, world, ground);
        List<Mover> near = near(bearings);
        return orders.seeing(
                world,
                Math.min(orders.routeLimit(), limit),
                Stream.concat(
                                Stream.of(orders.peers()),
                                near.stream().limit(MOVERS_IN_ROWS).map(mover -> predicted(mover, bearings.now())))
                        .toArray(MovingObstacle[]::new),
                new Sensed(ground, near.toArray(Mover[]::new), pace));
    }

    /** The route's time at which the body would leave the seen ground or touch something. It also sets the pace. */
    private double limit(Route route, Bearings bearings, World world, SeenGround ground) {
        double[] state = bearings.snapshot().state;
        double clock = bearings.clockOn(route);
        double room = Math.min(spec.tuning().margin(), proximity.clearance(world, state, spec.radius()) / 2);
        for (double time = clock + SAMPLE; time < Math.min(route.duration(), clock + FORESIGHT); time += SAMPLE) {
            route.sample(time, probe);
            if (State.distance(state, probe) > bearings.reach() - spec.radius()) {
                break;
            }
            GroundCheck.Footing footing = groundCheck.at(ground, probe);
            if (footing == GroundCheck.Footing.UNSEEN) {
                backsIntoUnseen = probe[SPEED] < 0;
                return time - SAMPLE;
            }
            if (proximity.clearance(world, probe, spec.tuning().margin()) < room) {
                return time - 2 * SAMPLE;
            }
            if (footing == GroundCheck.Footing.SWINGING && time - clock < LOOKING_LEAD) {
                pace = Math.min(pace, LOOKING_SHARE * groundCheck.lookingRate() / Math.abs(probe[YAW_RATE]));
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /** The movers that could come within the robot's reach, those that come nearest first. */
    private List<Mover> near(Bearings bearings) {
        double[] state = bearings.snapshot().state;
        double soon = bearings.now()
                + ORDERS_LIFE
                + Math.max(horizon, Math.abs(state[SPEED]) / spec.limits().accel());
        double middle = bearings.now() + horizon / 2;
        return bearings.perception().movers().stream()
                .filter(mover -> Math.hypot(mover.x() - state[X], mover.y() - state[Y])
                        < bearings.reach() + mover.reachAt(soon) + mover.speed() * (soon - mover.time()))
                .sorted(Comparator.comparingDouble(
                        mover -> Math.hypot(mover.xAt(middle) - state[X], mover.yAt(middle) - state[Y])))
                .toList();
    }

    private MovingObstacle predicted(Mover mover, double now) {
        double radius = mover.radius() + BERTH;
        double span = horizon + ORDERS_LIFE;
        // A list of one known class, which the control thread reads without allocating.
        List<double[]> ends = new ArrayList<>();
        ends.add(new double[] {mover.xAt(now), mover.yAt(now), 0});
        ends.add(new double[] {mover.xAt(now + span), mover.yAt(now + span), 0});
        return new MovingObstacle(
                new PlacedBody(new Body(List.of(Shapes.circle(0, 0, radius)))), radius, ends, now, span);
    }
}
