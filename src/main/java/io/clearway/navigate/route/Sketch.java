package io.clearway.navigate.route;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.Point;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * A first guess at a route in the plane: the way of a disc as wide as the body, driven nose first. It may clip corners,
 * but a band mends most such guesses for a small part of what the pose search costs.
 */
final class Sketch {
    /** In body radii: a shorter way is a manoeuvre, which may be best done backward. */
    private static final double SHORTEST = 4;
    /** A little greed spares a building most of its cells. A squeeze is dear: it is driven slowly, and leaves no room for error. */
    private static final CostField.Pricing PRICING = new CostField.Pricing(1.15, 2);
    /** In disc radii: how far short of the goal the disc may stop, as it can stick out of the body. */
    private static final double SLOP = 0.5;
    /** In body radii: the distance between poses. */
    private static final double SPACING = 0.5;
    /** Times that each point is drawn toward its neighbours, which rounds a corner over about two body radii. */
    private static final int ROUNDINGS = 2;
    /** Radians. A band blends a smaller turn into the driving, so there need be no room to make it on the spot. */
    private static final double SLIGHT_TURN = 0.6;
    /** The share by which a straight line may seem dearer than the cells that it replaces, for rounding's sake. */
    private static final double LINE_TOLERANCE = 1.01;
    /** The tightness that such a line may have anywhere. Without this bound, a long line would pay for a graze. */
    private static final double TIGHTEST_LINE = 0.5;
    /** In body radii: the straight run up to a goal at which there is no room to turn. */
    private static final double RUN_UP = 2;

    private final RouteRequest request;
    private final BallGrid grid;
    private final double radius;
    private final Node braked;
    private final double[] end;
    private final boolean endYawFree;
    private final BitSet barred = new BitSet();

    /** @param braked where the robot can have come to rest */
    Sketch(RouteRequest request, Node braked, double[] end, boolean endYawFree) {
        this.braked = braked;
        this.end = end;
        this.endYawFree = endYawFree;
        this.request = request;
        grid = new BallGrid(request, InnerBall.asWideAs(request.spec().body()), Position.of(end));
        radius = request.spec().radius();
    }

    /** Its spans are far too short, and are for the caller to stretch. Empty if the way needs the pose search. */
    Optional<TimedPath> draw() {
        return draw(0);
    }

    /** Keeps later sketches away from a place where the disc fits and the body does not. */
    void bar(Position place) {
        grid.forEachNear(place, grid.ball.radius() + 2 * grid.cell, barred::set);
    }

    /** @param lead the length of a straight run up to the end pose */
    private Optional<TimedPath> draw(double lead) {
        Position to = new Position(end[X] - lead * Math.cos(end[YAW]), end[Y] - lead * Math.sin(end[YAW]), 0);
        Position from = Position.of(braked.state);
        CostField field = new CostField(
                grid, new CostField.End(to, SLOP * grid.ball.radius()), from, cell -> !barred.get(cell), PRICING);
        List<Integer> cells = field.cellsFrom(from);
        if (cells.size() * grid.cell + lead < SHORTEST * radius) {
            return Optional.empty();
        }
        List<Point> way = new ArrayList<>();
        cells.forEach(cell -> way.add(grid.placeIn(cell).flat()));
        way.set(0, from.flat());
        way.set(way.size() - 1, to.flat());
        List<Point> corners = taut(way, cells);
        if (lead > 0) {
            corners.add(Position.of(end).flat());
        }
        Point[] points = rounded(evenly(corners));
        List<double[]> poses = new ArrayList<>(Arrays.asList(braked.path().poses));
        if (!turn(poses, bearing(points[0], points[1]))) {
            return Optional.empty();
        }
        for (int i = 1; i < points.length; i++) {
            double yaw = poses.get(poses.size() - 1)[YAW];
            double tangent = bearing(points[i - 1], points[Math.min(i + 1, points.length - 1)]);
            poses.add(State.atRest(points[i].x(), points[i].y(), yaw + State.wrap(tangent - yaw)));
        }
        if (endYawFree || turn(poses, end[YAW])) {
            return Optional.of(TimedPath.untimed(poses));
        }
        return lead == 0 ? draw(RUN_UP * radius) : Optional.empty();
    }

    /** Adds a turn on the spot, and returns whether there is room for it. */
    private boolean turn(List<double[]> poses, double yaw) {
        double[] first = poses.get(poses.size() - 1);
        double angle = State.wrap(yaw - first[YAW]);
        int steps = (int) Math.ceil(Math.abs(angle) / Moves.TURN_STEP);
        Proximity proximity = new Proximity(request.spec().body());
        for (int step = 1; step <= steps; step++) {
            double[] pose = first.clone();
            pose[YAW] += angle * step / steps;
            poses.add(pose);
            if (Math.abs(angle) > SLIGHT_TURN && proximity.clearance(request.world(), pose, 0) < 0) {
                return false;
            }
        }
        return true;
    }

    /** Replaces runs of cells by straight lines that cost no more. */
    private List<Point> taut(List<Point> way, List<Integer> cells) {
        double[] costs = new double[way.size()];
        for (int i = 1; i < costs.length; i++) {
            costs[i] = costs[i - 1] + way.get(i - 1).distanceTo(way.get(i)) * PRICING.of(grid, cells.get(i));
        }
        List<Point> corners = new ArrayList<>(List.of(way.get(0)));
        for (int from = 0; from < costs.length - 1; ) {
            Cancellation.check();
            int to = from + 1;
            for (int leap = Integer.highestOneBit(costs.length); leap > 0; leap /= 2) {
                int further = Math.min(to + leap, costs.length - 1);
                if (further > to
                        && costsAtMost(
                                way.get(from), way.get(further), LINE_TOLERANCE * (costs[further] - costs[from]))) {
                    to = further;
                }
            }
            corners.add(way.get(to));
            from = to;
        }
        return corners;
    }

    private boolean costsAtMost(Point from, Point to, double most) {
        double length = from.distanceTo(to);
        int steps = (int) (2 * length / grid.cell) + 1;
        double cost = 0;
        for (int step = 1; step <= steps; step++) {
            double share = (double) step / steps;
            int cell = grid.cellAt(from.x() + share * (to.x() - from.x()), from.y() + share * (to.y() - from.y()), 0);
            if (cell < 0 || barred.get(cell) || !grid.isOpen(cell) || grid.tightness(cell) > TIGHTEST_LINE) {
                return false;
            }
            cost += PRICING.of(grid, cell) * length / steps;
        }
        return cost <= most;
    }

    private Point[] evenly(List<Point> corners) {
        double length = 0;
        for (int i = 1; i < corners.size(); i++) {
            length += corners.get(i - 1).distanceTo(corners.get(i));
        }
        Point[] points = new Point[(int) (length / (SPACING * radius)) + 2];
        int leg = 0;
        double began = 0;
        for (int i = 0; i < points.length; i++) {
            double along = length * i / (points.length - 1);
            for (;
                    leg < corners.size() - 2 && began + corners.get(leg).distanceTo(corners.get(leg + 1)) <= along;
                    leg++) {
                began += corners.get(leg).distanceTo(corners.get(leg + 1));
            }
            Point a = corners.get(leg);
            Point b = corners.get(leg + 1);
            double share = (along - began) / Math.max(a.distanceTo(b), Double.MIN_NORMAL);
            points[i] = new Point(a.x() + share * (b.x() - a.x()), a.y() + share * (b.y() - a.y()));
        }
        points[points.length - 1] = corners.get(corners.size() - 1);
        return points;
    }

    private static Point[] rounded(Point[] points) {
        for (int pass = 0; pass < ROUNDINGS; pass++) {
            Point before = points[0];
            for (int i = 1; i < points.length - 1; i++) {
                Point own = points[i];
                points[i] = new Point(
                        (before.x() + 2 * own.x() + points[i + 1].x()) / 4,
                        (before.y() + 2 * own.y() + points[i + 1].y()) / 4);
                before = own;
            }
        }
        return points;
    }

    private static double bearing(Point from, Point to) {
        return Math.atan2(to.y() - from.y(), to.x() - from.x());
    }
}
