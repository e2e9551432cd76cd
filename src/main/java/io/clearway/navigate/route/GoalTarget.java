package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Frame;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Tolerance;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** A goal as the search's target. */
final class GoalTarget implements Target {
    /** The share of the tolerance by which a route without a set heading may end short. */
    private static final double SHORT_SHARE = 0.6;
    /** The share of the tolerance inside which a pose only needs turning. */
    private static final double THERE_SHARE = 0.4;
    /** The share of the tolerance that a route may use. The rest is the controller's. */
    private static final double END_SHARE = 0.7;
    /** The share of the tolerance by which both grow past an end pose that lies beside the goal. */
    private static final double BESIDE_SHARE = 0.08;
    /** The share of a turn's time that the estimate counts, as part of it is made while driving. */
    private static final double TURN_SHARE = 0.7;
    /** In body radii: how far along the field the robot should be facing. */
    private static final double LOOK_AHEAD = 2;
    /** In body radii: from how far away the direction of arrival is judged. */
    private static final double APPROACH = 4;
    /** In body radii: beyond this, only the start tries a straight shot at the goal. */
    private static final double LONGEST_SHOT = 10;
    /** The ratio of the field's cost to the distance above which the way is too bent for a straight shot. */
    private static final double BENT = 1.8;
    /** In body radii: the least half-width of a corridor, which lets the search move the first route about. */
    private static final double CORRIDOR = 0.6;
    /** In body radii: how far ahead of a stuck body its obstacle lies, and how much ground is barred around that. */
    private static final double OBSTACLE_AHEAD = 0.8;

    private static final double OBSTACLE_SIZE = 0.7;

    private final RouteRequest request;
    private final Moves moves;
    private final Goal goal;
    private final Tolerance tolerance;
    private final double[] end;
    private final double radius;
    private final InnerBall ball;
    private final BallGrid grid;
    private final IntPredicate allowed;
    private final CostField field;
    private final Frame frame = new Frame();

    /** The turn left to make at the goal after arriving nose first. */
    private final double lastTurn;

    private int asked;

    /** @param end the pose to end at: the goal, or one beside it that has more room */
    GoalTarget(RouteRequest request, Moves moves, Goal goal, double[] end, BallGrid grid) {
        this(request, moves, goal, end, grid, cell -> true);
    }

    private GoalTarget(
            RouteRequest request, Moves moves, Goal goal, double[] end, BallGrid grid, IntPredicate allowed) {
        this.grid = grid;
        this.allowed = allowed;
        this.request = request;
        this.moves = moves;
        this.goal = goal;
        this.end = end;
        tolerance = request.spec().tolerance();
        radius = request.spec().radius();
        ball = grid.ball;
        CostField.End ballEnd = goal.hasYaw()
                ? new CostField.End(ball.at(end), 0)
                : new CostField.End(Position.of(end), ball.offset() + SHORT_SHARE * tolerance.position());
        field = new CostField(grid, ballEnd, Position.of(request.start()), allowed, CostField.Pricing.PLAIN);
        double far = field.wayFrom(ball.at(request.start()), 0).cost();
        Position approach = ball.at(request.start());
        for (double left = far; left > APPROACH * radius && left < Double.POSITIVE_INFINITY; ) {
            double before = left;
            CostField.Way onward = field.wayFrom(approach, radius);
            left = onward.cost();
            approach = onward.aim();
            left = left < before || before == far ? left - 1e-9 : 0;
        }

        lastTurn = goal.hasYaw() ? Math.abs(State.wrap(end[YAW] - approach.bearingTo(ball.at(end)))) : Double.NaN;
    }

    /** The field then no longer leads to gaps that only the ball fits. Among traffic, quite another way may be better. */
    @Override
    public Target along(TimedPath way) {
        if (!request.traffic().isEmpty()) {
            return this;
        }
        BitSet corridor = new BitSet();
        for (double[] pose : way.poses) {
            grid.forEachNear(ball.at(pose), Math.max(CORRIDOR * radius, 2 * grid.cell) + grid.cell, corridor::set);
        }
        return new GoalTarget(request, moves, goal, end, grid, corridor::get);
    }

    @Override
    public Optional<Target> avoiding(Node stuck) {
        BitSet barred = new BitSet();
        grid.forEachNear(
                field.wayFrom(ball.at(stuck.state), OBSTACLE_AHEAD * radius).aim(),
                OBSTACLE_SIZE * radius + grid.cell,
                barred::set);
        Target other = new GoalTarget(request, moves, goal, end, grid, allowed.and(cell -> !barred.get(cell)));
        return other.estimate(moves.start()) < Double.POSITIVE_INFINITY ? Optional.of(other) : Optional.empty();
    }

    @Override
    public double estimate(Node node) {
        double[] state = node.state;
        Position point = ball.in(frame.set(state[X], state[Y], state[Z], state[YAW], state[PITCH]));
        CostField.Way way = field.wayFrom(point, LOOK_AHEAD * radius);
        double distance = way.cost();
        if (distance == Double.POSITIVE_INFINITY) {
            return distance;
        }
        Position aim = way.aim();
        double apart = point.distanceTo(aim);
        double facing =
                frame.ahead(aim.x() - point.x(), aim.y() - point.y(), aim.z() - point.z()) / Math.max(apart, 1e-12);
        double turn = Math.acos(State.clamp(facing, -1, 1));
        // Close to the goal the field's direction means little.
        double turnPrice = TURN_SHARE * Math.min(1, apart / radius) / moves.limits.turnRate();
        double lastPrice = TURN_SHARE / moves.limits.turnRate();
        double forward =
                distance / moves.limits.speed() + turn * turnPrice + (goal.hasYaw() ? lastTurn * lastPrice : 0);
        if (moves.limits.reverseSpeed() == 0) {
            return forward;
        }
        double backward = moves.reversing(node.backed, distance) / moves.limits.reverseSpeed()
                + (Math.PI - turn) * turnPrice
                + (goal.hasYaw() ? (Math.PI - lastTurn) * lastPrice : 0);
        return Math.min(forward, backward);
    }

    @Override
    public List<Node> finish(Node node) {
        double distance = State.distance(node.state, end);
        // Long shots seldom pay, so they are rationed by their length.
        if (asked++ % (1 + (int) (distance / (2 * radius))) != 0 || (distance > LONGEST_SHOT * radius && asked > 1)) {
            return List.of();
        }
        if (distance > 2 * radius && field.wayFrom(ball.at(node.state), 0).cost() > BENT * distance + radius) {

            return List.of();
        }
        List<Node> from = List.of(node);
        List<Node> ends = new ArrayList<>();
        double endShare = goal.distanceFrom(end) / tolerance.position() + BESIDE_SHARE;
        if (goal.distanceFrom(node.state) <= Math.max(THERE_SHARE, endShare) * tolerance.position()) {
            ends.addAll(face(from));
        }
        for (boolean backward : new boolean[] {false, true}) {
            List<Node> direct = face(moves.driveTo(from, Position.of(end), backward));
            ends.addAll(direct);
            if (goal.hasYaw()) {
                for (int side = -1; side <= 1; side += 2) {
                    double lead = side * Math.min(2 * radius, Math.max(radius, distance / 2));
                    Position before =
                            new Position(end[X] - lead * Math.cos(end[YAW]), end[Y] - lead * Math.sin(end[YAW]), 0);
                    ends.addAll(moves.driveTo(moves.driveTo(from, before, backward), Position.of(end), side < 0));
                }
            } else if (direct.isEmpty() && distance > tolerance.position()) {
                double[] nearSide = end.clone();
                for (int axis = X; axis <= Z; axis++) {
                    nearSide[axis] += (node.state[axis] - end[axis]) * SHORT_SHARE * tolerance.position() / distance;
                }
                ends.addAll(moves.driveTo(from, Position.of(nearSide), backward));
            }
        }
        return ends.stream()
                .filter(last -> goal.holds(last.state, tolerance, Math.max(END_SHARE, endShare)))
                .toList();
    }

    private List<Node> face(List<Node> nodes) {
        return goal.hasYaw() ? moves.turnTo(nodes, end[YAW], 0) : nodes;
    }
}
