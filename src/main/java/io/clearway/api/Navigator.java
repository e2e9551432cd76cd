package io.clearway.api;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Polyhedron;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Tolerance;
import io.clearway.core.motion.Tuning;
import io.clearway.core.motion.Via;
import io.clearway.core.scan.LidarSettings;
import io.clearway.navigate.control.Controller;
import io.clearway.navigate.control.Surroundings;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import io.clearway.navigate.route.Traffic;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Drives one robot to a goal. Once per period, give it the pose with {@link #setPose}, call {@link #step}, and bring
 * the robot to {@link #speed} and {@link #turnRate} by the end of that period. Those three allocate nothing. It takes
 * the robot to follow its commands, starting from rest. Not thread-safe.
 */
public final class Navigator implements AutoCloseable {
    /** What a step did. In every case the command is one to follow: all but DRIVING brake or rest. */
    public enum Status {
        DRIVING,
        /** No safe plan was found in this step, or the route is over and the robot is coming to rest. */
        BRAKING,
        /** At rest within the tolerance of the goal. */
        ARRIVED,
        /** At rest short of the goal; call {@code goTo} again for a new route. */
        STALLED,
        /** There is no goal. */
        IDLE
    }

    private final RobotSpec spec;
    private final @Nullable Box bounds;
    private final Controller controller;
    private final Surroundings surroundings;
    private final double[] state = new double[State.SIZE];
    private final @Nullable Seeing seeing;
    private World known;
    private final Waypoints waypoints;
    private @Nullable Goal goal;
    private boolean located;
    private boolean stalled;

    private Navigator(RobotSpec spec, @Nullable Box bounds, double period, @Nullable LidarSettings lidar) {
        this.spec = spec;
        this.bounds = bounds;
        controller = new Controller(spec, period);
        waypoints = new Waypoints(spec);
        known = new World(List.of(), bounds);
        surroundings = new Surroundings(known);
        seeing = lidar == null ? null : new Seeing(spec, lidar, period);
    }

    /** Begins a robot with these parts, in its own frame, and these limits. 3-D parts make a 3-D robot. */
    public static Builder builder(List<Shape> footprint, double speed, double accel, double turnRate) {
        return new Builder(footprint, speed, accel, turnRate);
    }

    /** Replaces the obstacles. It allocates; the next step respects them. */
    public void setObstacles(List<Shape> obstacles) {
        known = new World(Shape.piecesOf(obstacles, spec.body().is3d()), bounds);
        surroundings.world = known;
        if (seeing != null) {
            seeing.show(state, known, surroundings);
        }
    }

    /**
     * Takes a scan that has just ended, after {@link #setPose} and before {@link #step}. It allocates a little. Infinity
     * stands for no return, and NaN for a beam that tells nothing. Half a second after the last scan the robot brakes.
     *
     * @param firstAngle radians anticlockwise from the lidar's x axis; {@code angleStep} is negative if it turns clockwise
     * @param timeStep seconds between beams, which are in the order of measurement
     */
    public void setScan(double firstAngle, double angleStep, double timeStep, double... ranges) {
        if (seeing == null) {
            throw new IllegalStateException("this robot has no lidar; call lidar on its builder");
        }
        if (located) {
            seeing.see(state, known, firstAngle, angleStep, timeStep, ranges);
            seeing.show(state, known, surroundings);
        }
    }

    /** A pose that is not finite makes the robot brake until a good one comes. */
    public void setPose(double x, double y, double yaw) {
        requireSpatial(false, "setPose(x, y, z, yaw, pitch)");
        locate(x, y, 0, yaw, 0);
    }

    /** The pose of a 3-D robot. */
    public void setPose(double x, double y, double z, double yaw, double pitch) {
        requireSpatial(true, "setPose(x, y, yaw)");
        locate(x, y, z, yaw, pitch);
    }

    private void locate(double x, double y, double z, double yaw, double pitch) {
        located = Double.isFinite(x + y + z + yaw + pitch);
        if (located) {
            state[X] = x;
            state[Y] = y;
            state[Z] = z;
            state[YAW] = yaw;
            state[PITCH] = pitch;
        }
    }

    /** How far the body may be from the poses given; it is added to the margin. */
    public void setUncertainty(double metres) {
        if (!(metres >= 0 && metres < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("the uncertainty must be a finite number, 0 or more");
        }
        surroundings.uncertainty = metres;
    }

    /**
     * Searches a route to a position, at any heading. It can take a second, so call it at rest. The goal before this one
     * is dropped even if there is no route.
     */
    public void goTo(double x, double y) throws NoRouteException {
        requireSpatial(false, "goTo3d");
        goTo(Goal.at(x, y));
    }

    public void goTo(double x, double y, double yaw) throws NoRouteException {
        requireSpatial(false, "goTo3d");
        goTo(new Goal(x, y, 0, yaw));
    }

    public void goTo3d(double x, double y, double z) throws NoRouteException {
        requireSpatial(true, "goTo");
        goTo(new Goal(x, y, z, Double.NaN));
    }

    /**
     * Adds a point that the next {@code goTo} passes within 0.2 m, with no need to stop. A later {@code goTo} to the same goal
     * keeps the points that are left.
     */
    public void via(double x, double y) {
        requireSpatial(false, "via3d");
        waypoints.add(Via.at(x, y, 0));
    }

    public void via3d(double x, double y, double z) {
        requireSpatial(true, "via");
        waypoints.add(Via.at(x, y, z));
    }

    private void requireSpatial(boolean spatial, String instead) {
        if (spec.body().is3d() != spatial) {
            throw new IllegalStateException("this robot is " + (spatial ? "2-D" : "3-D") + "; call " + instead);
        }
    }

    private void goTo(Goal wanted) throws NoRouteException {
        if (!located) {
            throw new IllegalStateException("call setPose before goTo");
        }
        dropRoute();
        RouteResult result = RoutePlanner.plan(new RouteRequest(
                spec,
                seeing == null ? known : seeing.forSearch(known),
                state.clone(),
                waypoints.towards(wanted),
                surroundings.uncertainty,
                Traffic.NONE));
        if (result instanceof RouteResult.NoWay noWay) {
            throw new NoRouteException(noWay.reason());
        }
        goal = wanted;
        controller.follow(((RouteResult.Found) result).route());
    }

    /** Drops the goal and the points before it; the next steps brake to rest. */
    public void cancel() {
        waypoints.clear();
        dropRoute();
    }

    private void dropRoute() {
        goal = null;
        stalled = false;
        controller.follow(null);
    }

    public Status step() {
        stalled |= controller.stalled();
        boolean allPassed = waypoints.allPassed(state, surroundings.uncertainty);
        boolean rested = State.resting(state);
        boolean sees = seeing == null || seeing.step(state, surroundings);
        Controller.Outcome outcome = located && sees && !stalled
                ? controller.step(state, surroundings)
                : controller.brake(state, surroundings);
        System.arraycopy(controller.next(), SPEED, state, SPEED, State.SIZE - SPEED);
        if (outcome == Controller.Outcome.DRIVING) {
            return Status.DRIVING;
        }
        if (!rested || !State.resting(state) || (goal != null && !stalled && !controller.finished())) {
            return Status.BRAKING;
        }
        return goal == null
                ? Status.IDLE
                : allPassed && goal.holds(state, spec.tolerance(), 1) ? Status.ARRIVED : Status.STALLED;
    }

    /** The speed to ramp to over the coming period. */
    public double speed() {
        return state[SPEED];
    }

    /** The turn rate to ramp to over the coming period, or, with no turn acceleration given, to hold through it. */
    public double turnRate() {
        return state[YAW_RATE];
    }

    /** Like {@link #turnRate}, for the nose of a 3-D robot. */
    public double pitchRate() {
        return state[PITCH_RATE];
    }

    /** Frees the native solver. */
    @Override
    public void close() {
        controller.close();
    }

    /** Every setting is optional, and means what the scenario key of the same name means. */
    public static final class Builder {
        private final Body body;
        private Limits limits;
        private @Nullable Box bounds;
        private @Nullable LidarSettings lidar;
        private @Nullable Tolerance tolerance;
        private @Nullable Double margin;
        private @Nullable Integer horizon;
        private @Nullable List<Double> gamma;
        private double period = 0.05;

        private Builder(List<Shape> footprint, double speed, double accel, double turnRate) {
            body = new Body(Shape.piecesOf(
                    footprint, !footprint.isEmpty() && footprint.get(0).pieces.get(0) instanceof Polyhedron));
            limits = new Limits(speed, speed, accel, turnRate, Double.POSITIVE_INFINITY);
        }

        public Builder reverseSpeed(double speed) {
            limits = new Limits(limits.speed(), speed, limits.accel(), limits.turnRate(), limits.turnAccel());
            return this;
        }

        public Builder turnAccel(double accel) {
            limits = new Limits(limits.speed(), limits.reverseSpeed(), limits.accel(), limits.turnRate(), accel);
            return this;
        }

        /** Walls that the whole body stays inside: two corners of two coordinates, or of three in 3-D. */
        public Builder bounds(double[] low, double[] high) {
            int size = body.is3d() ? 3 : 2;
            if (low.length != size
                    || high.length != size
                    || !IntStream.range(0, size).allMatch(axis -> low[axis] < high[axis])) {
                throw new IllegalArgumentException("bounds need a low and a high corner of " + size + " coordinates");
            }
            bounds = new Box()
                    .include(low[0], low[1], size == 3 ? low[2] : 0)
                    .include(high[0], high[1], size == 3 ? high[2] : 0);
            return this;
        }

        /** A lidar that sees all round, at this pose on the robot. {@code noise} is the deviation of its ranges. */
        public Builder lidar(double x, double y, double yaw, double minRange, double maxRange, double noise) {
            if (body.is3d() || !Double.isFinite(x + y + yaw + noise)) {
                throw new IllegalArgumentException("a lidar needs a 2-D robot, and finite numbers");
            }
            lidar = Seeing.allRound(new Pose(x, y, yaw), minRange, maxRange, noise);
            return this;
        }

        public Builder tolerance(double position, double yaw) {
            tolerance = new Tolerance(position, yaw);
            return this;
        }

        public Builder margin(double metres) {
            margin = metres >= 0 ? Math.max(metres, Tuning.LEAST_MARGIN) : metres;
            return this;
        }

        public Builder horizon(int stages) {
            horizon = stages;
            return this;
        }

        public Builder gamma(double... perOrder) {
            gamma = DoubleStream.of(perOrder).boxed().toList();
            return this;
        }

        /** Seconds between steps; 0.05 unless set. */
        public Builder period(double seconds) {
            period = seconds;
            return this;
        }

        public Navigator build() {
            Tuning usual = Tuning.derive(body, limits);
            Tuning tuning = new Tuning(
                    Math.max(usual.dt(), period),
                    Objects.requireNonNullElse(horizon, usual.horizon()),
                    Objects.requireNonNullElse(gamma, usual.gamma()),
                    usual.cruiseSpeed(),
                    Objects.requireNonNullElse(margin, usual.margin()));
            return new Navigator(
                    new RobotSpec(
                            "robot",
                            body,
                            limits,
                            tuning,
                            Objects.requireNonNullElse(tolerance, Tolerance.derive(body))),
                    bounds,
                    period,
                    lidar);
        }
    }
}
