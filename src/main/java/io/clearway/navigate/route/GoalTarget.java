package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Tolerance;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A goal as the search's target. */
final class GoalTarget implements Target {
    private final RouteRequest request;
    private final Moves moves;
    private final Goal goal;
    private final Tolerance tolerance;
    private final double[] end;
    private final double radius;
    private final Core core;
    private final CostField field;
    private final Frame frame = new Frame();
    private final double[] aim = new double[3];
    /** The turn left to make at the goal after arriving nose first. */
    private final double lastTurn;

    private int asked;

    /** @param end the pose to end at: the goal, or one beside it that has more room */
    GoalTarget(RouteRequest request, Moves moves, Goal goal, double[] end, @Nullable TimedPath way) {
        this.request = request;
        this.moves = moves;
        this.goal = goal;
        this.end = end;
        tolerance = request.spec().tolerance();
        radius = request.spec().radius();
        core = Core.of(request.spec().body());
        World corridor = way == null
                ? null
                : new World(
                        Stream.of(way.poses)
                                .map(this::coreAt)
                                .map(at -> request.spec().body().solid()
                                        ? Shapes.box(at, new double[] {radius / 100, radius / 100, radius / 100}, 0)
                                        : Shapes.circle(at[X], at[Y], radius / 100))
                                .toList(),
                        null);
        field = goal.hasYaw()
                ? new CostField(request, core, coreAt(end), 0, corridor)
                : new CostField(request, core, end, core.offset() + 0.6 * tolerance.position(), corridor);
        double far = field.costFrom(coreAt(request.start()), 0, aim);
        double[] approach = coreAt(request.start());
        for (double left = far; left > 4 * radius && left < Double.POSITIVE_INFINITY; ) {
            double before = left;
            left = field.costFrom(approach, radius, aim);
            approach = aim.clone();
            left = left < before || before == far ? left - 1e-9 : 0;
        }
        double[] last = coreAt(end);
        lastTurn = goal.hasYaw()
                ? Math.abs(State.wrap(end[YAW] - Math.atan2(last[Y] - approach[Y], last[X] - approach[X])))
                : Double.NaN;
    }

    /** The field then no longer leads to gaps that only the core fits. Among traffic, quite another way may be better. */
    @Override
    public Target along(TimedPath way) {
        return request.traffic().isEmpty() ? new GoalTarget(request, moves, goal, end, way) : this;
    }

    @Override
    public double estimate(double[] state) {
        double[] point = coreAt(state);
        double distance = field.costFrom(point, 2 * radius, aim);
        if (distance == Double.POSITIVE_INFINITY) {
            return distance;
        }
        double apart = State.distance(point, aim);
        double facing = frame.ahead(aim[X] - point[X], aim[Y] - point[Y], aim[Z] - point[Z]) / Math.max(apart, 1e-12);
        double turn = Math.acos(State.clamp(facing, -1, 1));
        // Close to the goal the field's direction means little.
        double turnPrice = 0.7 * Math.min(1, apart / radius) / moves.limits.turnRate();
        double lastPrice = 0.7 / moves.limits.turnRate();
        double forward =
                distance / moves.limits.speed() + turn * turnPrice + (goal.hasYaw() ? lastTurn * lastPrice : 0);
        if (moves.limits.reverseSpeed() == 0) {
            return forward;
        }
        double backward = distance * Moves.REVERSE_PENALTY / moves.limits.reverseSpeed()
                + (Math.PI - turn) * turnPrice
                + (goal.hasYaw() ? (Math.PI - lastTurn) * lastPrice : 0);
        return Math.min(forward, backward);
    }

    @Override
    public List<Node> finish(Node node) {
        double distance = State.distance(node.state, end);
        // Long shots seldom pay, so they are rationed by their length.
        if (asked++ % (1 + (int) (distance / (2 * radius))) != 0 || (distance > 10 * radius && asked > 1)) {
            return List.of();
        }
        if (distance > 2 * radius && field.costFrom(coreAt(node.state), 0, aim) > 1.8 * distance + radius) {
            // The way there is far from straight.
            return List.of();
        }
        List<Node> from = List.of(node);
        List<Node> ends = new ArrayList<>();
        if (goal.distanceFrom(node.state) <= 0.4 * tolerance.position()) {
            ends.addAll(face(from));
        }
        for (boolean backward : new boolean[] {false, true}) {
            List<Node> direct = face(moves.driveTo(from, end, backward));
            ends.addAll(direct);
            if (goal.hasYaw()) {
                for (int side = -1; side <= 1; side += 2) {
                    double lead = side * Math.min(2 * radius, Math.max(radius, distance / 2));
                    double[] before =
                            State.atRest(end[X] - lead * Math.cos(end[YAW]), end[Y] - lead * Math.sin(end[YAW]), 0);
                    ends.addAll(moves.driveTo(moves.driveTo(from, before, backward), end, side < 0));
                }
            } else if (direct.isEmpty() && distance > tolerance.position()) {
                double[] nearSide = end.clone();
                for (int axis = X; axis <= Z; axis++) {
                    nearSide[axis] += (node.state[axis] - end[axis]) * 0.6 * tolerance.position() / distance;
                }
                ends.addAll(moves.driveTo(from, nearSide, backward));
            }
        }
        return ends.stream()
                .filter(last -> goal.holds(last.state, tolerance, 0.7))
                .toList();
    }

    private List<Node> face(List<Node> nodes) {
        return goal.hasYaw() ? moves.turnTo(nodes, end[YAW], 0) : nodes;
    }

    private double[] coreAt(double[] state) {
        frame.set(state[X], state[Y], state[Z], state[YAW], state[PITCH]);
        return new double[] {
            frame.x + frame.turnX(core.x(), core.y(), core.z()),
            frame.y + frame.turnY(core.x(), core.y(), core.z()),
            frame.z + frame.turnZ(core.x(), core.z())
        };
    }
}
