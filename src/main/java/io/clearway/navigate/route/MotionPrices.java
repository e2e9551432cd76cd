package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Frame;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import java.util.Arrays;

/** What a band pays for its motion: for time, for slipping sideways, for jerky driving and for passing the limits. */
final class MotionPrices {
    /** The weight of an acceleration at its limit, against one segment's time. It rounds off what time leaves free. */
    private static final double SMOOTHNESS = 0.12;
    /** Per unit of stiffness: the weight of sliding sideways as fast as the robot can drive. */
    private static final double SLIP_WEIGHT = 4;
    /** Per unit of stiffness: the weight of reversing at top speed, for a robot that may not reverse. */
    private static final double FORBIDDEN_WEIGHT = 10;
    /** The weight of reversing at top speed for the others, or a band would draw a turn out into a long backward sweep. */
    private static final double REVERSING_WEIGHT = 1.2;
    /** Per unit of stiffness: the power to which a share of a limit is raised. */
    private static final double STEEPNESS = 4;
    /** The share of a limit past which its price goes on as a straight line, so that a bad start swamps nothing. */
    private static final double STEEPEST_SHARE = 1.1;
    /** A limit's price that rises more slowly than this is not worth a row. */
    private static final double NEGLIGIBLE_SLOPE = 1e-4;

    private final RouteRequest request;
    private final Room room;
    private final Limits limits;
    private final double stiffness;
    private final int steepness;
    private final int[] entries;
    private final int[] rates;
    private final int width;
    private final double radius;
    private final double typicalSpan;
    private final Frame frame = new Frame();
    private final double[] own;
    private final double[] pair;
    private final double[] triple;
    // Each rate's value and slopes on this segment and on the one before it.
    private double[] values = new double[State.SIZE];
    private double[] earlierValues = new double[State.SIZE];
    private double[][] slopes;
    private double[][] earlierSlopes;

    MotionPrices(
            RouteRequest request, BandLayout layout, Room room, Limits limits, double stiffness, TimedPath initial) {
        this.request = request;
        this.room = room;
        this.limits = limits;
        this.stiffness = stiffness;
        steepness = (int) (STEEPNESS * stiffness);
        entries = layout.entries;
        rates = request.spec().dynamics().rates();
        width = layout.width;
        radius = layout.radius;
        typicalSpan = initial.duration() / initial.spans.length;
        own = new double[width];
        pair = new double[2 * width];
        triple = new double[3 * width];
        slopes = new double[State.SIZE][2 * width];
        earlierSlopes = new double[State.SIZE][2 * width];
    }

    /** Adds the prices of a node and of the segment after it. Nodes must come in order. */
    void add(TimedPath path, int node, BandedLeastSquares problem) {
        if (node == 0) {
            State.copy(request.start(), values);
        }
        swapSegments();
        if (node < path.spans.length) {
            addSegment(path, node, problem);
        } else {
            State.halt(values);
        }
        addAccelerations(path, node, problem);
    }

    /**
     * A steep, smooth price for a share of a limit, which balances the price of time at about the limit itself. A hinge
     * would show the solver nothing until a step had already gone too far. A plain square of the value may share its row.
     */
    private void addLimit(
            BandedLeastSquares problem, int first, double[] slopes, double value, double limit, double plainWeight) {
        double share = Math.abs(value) / limit;
        double capped = share < STEEPEST_SHARE ? share : STEEPEST_SHARE;
        double slope = power(capped, steepness - 1);
        double steep = slope > NEGLIGIBLE_SLOPE ? steepness * slope * slope / (limit * limit) : 0;
        double excess = Math.copySign(limit * (capped / steepness + share - capped), value);
        double plain = plainWeight * plainWeight;
        if (steep + plain > 0) {
            problem.add(
                    first,
                    slopes,
                    steep * excess * excess + plain * value * value,
                    steep * excess + plain * value,
                    steep + plain);
        }
    }

    private static double power(double base, int exponent) {
        double result = 1;
        double square = base;
        for (int left = exponent; left > 0; left >>= 1) {
            result *= (left & 1) == 1 ? square : 1;
            square *= square;
        }
        return result;
    }

    private void swapSegments() {
        double[] spareValues = earlierValues;
        earlierValues = values;
        values = spareValues;
        double[][] spareSlopes = earlierSlopes;
        earlierSlopes = slopes;
        slopes = spareSlopes;
    }

    private void addSegment(TimedPath path, int node, BandedLeastSquares problem) {
        double[] a = path.poses[node];
        double[] b = path.poses[node + 1];
        double span = path.spans[node];
        Frame f = frame.set(0, 0, 0, (a[YAW] + b[YAW]) / 2, (a[PITCH] + b[PITCH]) / 2);
        double ahead = f.ahead(b[X] - a[X], b[Y] - a[Y], b[Z] - a[Z]);
        double left = f.left(b[X] - a[X], b[Y] - a[Y]);
        double up = f.up(b[X] - a[X], b[Y] - a[Y], b[Z] - a[Z]);
        double slipWeight =
                SLIP_WEIGHT * stiffness / (typicalSpan * Math.min(limits.speed(), 2 * radius * limits.turnRate()));
        slopesOf(pair, 1, -f.sinYaw, f.cosYaw, 0, f.sinPitch * up - f.cosPitch * ahead, 0);
        problem.add(node * width, pair, left, slipWeight);
        if (request.spec().body().is3d()) {
            slopesOf(pair, 1, f.turnX(0, 0, 1), f.turnY(0, 0, 1), f.cosPitch, -f.sinPitch * left, -ahead);
            problem.add(node * width, pair, up, slipWeight);
        }
        values[SPEED] = ahead / span;
        slopesOf(slopes[SPEED], 1 / span, f.turnX(1, 0, 0), f.turnY(1, 0, 0), f.sinPitch, f.cosPitch * left, up);
        for (int i = 0; i < entries.length; i++) {
            if (entries[i] > Z) {
                int rate = State.rateOf(entries[i]);
                values[rate] = (b[entries[i]] - a[entries[i]]) / span;
                slopes[rate][i] = -1 / span;
                slopes[rate][width + i] = 1 / span;
            }
        }
        for (int rate : rates) {
            slopes[rate][entries.length] = -values[rate];
            double limit = values[rate] < 0 ? -limits.lowest(rate) : limits.highest(rate);
            if (limit > 0) {
                addLimit(
                        problem,
                        node * width,
                        slopes[rate],
                        values[rate],
                        Math.min(limit, room.limit(rate, node)),
                        rate == SPEED && values[rate] < 0 ? REVERSING_WEIGHT / limit : 0);
            } else {
                problem.add(
                        node * width, slopes[rate], values[rate], FORBIDDEN_WEIGHT * stiffness / limits.highest(rate));
            }
        }
        Arrays.fill(own, 0);
        own[entries.length] = span;
        problem.add(node * width, own, span, 1 / typicalSpan);
    }

    /** Slopes of a quantity that depends on the segment's displacement and on its middle angles. */
    private void slopesOf(
            double[] out, double scale, double byX, double byY, double byZ, double byYaw, double byPitch) {
        for (int i = 0; i < entries.length; i++) {
            int entry = entries[i];
            double slope =
                    scale * (entry == X ? byX : entry == Y ? byY : entry == Z ? byZ : entry == YAW ? byYaw : byPitch);
            out[i] = entry <= Z ? -slope * radius : slope / 2;
            out[width + i] = entry <= Z ? slope * radius : slope / 2;
        }
    }

    private void addAccelerations(TimedPath path, int node, BandedLeastSquares problem) {
        double before = node > 0 ? path.spans[node - 1] : 0;
        double after = node < path.spans.length ? path.spans[node] : 0;
        double between = (before + after) / 2;
        int shift = node > 0 ? width : 0;
        for (int rate : rates) {
            double accel = (values[rate] - earlierValues[rate]) / between;
            Arrays.fill(triple, 0);
            for (int i = 0; i < pair.length; i++) {
                triple[i] -= before > 0 ? earlierSlopes[rate][i] / between : 0;
                triple[shift + i] += after > 0 ? slopes[rate][i] / between : 0;
            }
            triple[entries.length] -= accel * before / (2 * between);
            triple[shift + entries.length] -= accel * after / (2 * between);
            // A rate that may jump is still kept from jumping faster than the controller's stages.
            double limit = Math.min(
                    limits.change(rate),
                    limits.highest(rate) / request.spec().tuning().dt());
            int first = node * width - shift;
            addLimit(problem, first, triple, accel, limit, SMOOTHNESS / limit);
        }
    }
}
