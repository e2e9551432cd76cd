package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Frame;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.NearestContacts;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A timed elastic band (Rösmann et al., 2012): poses and the times between them are moved together to shorten the
 * time, with penalties for slipping sideways, for passing the limits and for nearing obstacles. A node's variables are
 * its pose, in body radii and radians, and the logarithm of the span that follows it.
 */
final class Band {
    private static final double SMOOTHNESS = 0.12;
    private static final double COMFORT_WEIGHT = 0.4;
    private static final double ANCHOR_WEIGHT = 2;
    private static final double CONTACT_WEIGHT = 10;
    private static final double TRAFFIC_WEIGHT = 2;
    private static final int BETWEEN = 4;
    /** The share of the cost below which a step's gain ends the search. */
    private static final double SETTLED = 3e-4;

    private static final int MAX_TRIES = 5;
    private static final int MAX_STEPS = 20;

    private final RouteRequest request;
    private final Limits limits;
    private final double margin;
    private final double stiffness;
    private final int steepness;
    private final boolean endYawFree;
    private final @Nullable TimedPath anchor;
    private final int[] entries;
    private final int[] rates;
    private final int width;
    private final double radius;
    private final PlacedBody placed;
    private final NearestContacts contacts = new NearestContacts(4);
    private final Frame frame = new Frame();
    private final double[] own;
    private final double[] pair;
    private final double[] triple;
    // Each rate's value and slopes on this segment and on the one before it.
    private double[] values = new double[State.SIZE];
    private double[] earlierValues = new double[State.SIZE];
    private double[][] slopes;
    private double[][] earlierSlopes;
    private double typicalSpan;
    /** When each node meets the traffic. Fixed for one relaxation, so that the cost is smooth. */
    private double[] times = {};

    /**
     * @param stiffness the weight of the penalties against time
     * @param anchor if given, the timing is kept and the poses are drawn to these
     */
    Band(
            RouteRequest request,
            Limits limits,
            double margin,
            double stiffness,
            boolean endYawFree,
            @Nullable TimedPath anchor) {
        this.request = request;
        this.limits = limits;
        this.margin = margin;
        this.stiffness = stiffness;
        steepness = (int) (4 * stiffness);
        this.endYawFree = endYawFree;
        this.anchor = anchor;
        Dynamics dynamics = request.spec().dynamics();
        entries = IntStream.concat(Arrays.stream(dynamics.axes()), Arrays.stream(dynamics.angles()))
                .toArray();
        rates = dynamics.rates();
        width = entries.length + 1;
        radius = request.spec().radius();
        placed = new PlacedBody(request.spec().body());
        own = new double[width];
        pair = new double[2 * width];
        triple = new double[3 * width];
        slopes = new double[State.SIZE][2 * width];
        earlierSlopes = new double[State.SIZE][2 * width];
    }

    /** Levenberg steps, each shortened until it helps. */
    TimedPath relax(TimedPath initial) {
        typicalSpan = initial.duration() / initial.spans.length;
        BandedLeastSquares problem = new BandedLeastSquares(initial.poses.length * width, triple.length);
        TimedPath path = initial;
        times = new double[initial.poses.length];
        Arrays.setAll(times, node -> node == 0 ? 0 : times[node - 1] + initial.spans[node - 1]);
        evaluate(path, problem);
        double damping = 0.3;
        for (int evaluations = 0; evaluations < MAX_STEPS; ) {
            double before = problem.cost();
            double[] step = problem.step(damping);
            // A long step could carry a pose through a thin wall.
            double share =
                    Math.min(1, 1 / Arrays.stream(step).map(Math::abs).max().orElse(0));
            int tries = 0;
            TimedPath moved;
            do {
                moved = moved(path, step, share / Math.pow(3, tries));
                evaluate(moved, problem);
                evaluations++;
            } while (!(problem.cost() < before) && ++tries < MAX_TRIES);
            if (tries == MAX_TRIES) {
                break;
            }
            path = moved;
            damping *= tries == 0 ? 0.4 : 2 * tries;
            if (tries == 0 && before - problem.cost() < SETTLED * before) {
                break;
            }
        }
        return path;
    }

    /**
     * A steep, smooth price for a share of a limit, which balances the price of time at about the limit itself. A hinge
     * would show the solver nothing until a step had already gone too far.
     */
    private void addLimit(BandedLeastSquares problem, int first, double[] slopes, double value, double limit) {
        double share = Math.abs(value) / limit;
        // Past the limit it goes on as a straight line, which keeps a bad start from swamping the rest.
        double capped = Math.min(share, 1.1);
        double slope = 1;
        for (int i = 1; i < steepness; i++) {
            slope *= capped;
        }
        if (slope > 1e-4) {
            problem.add(
                    first,
                    slopes,
                    Math.signum(value) * limit * (capped / steepness + share - capped),
                    Math.sqrt(steepness) * slope / limit);
        }
    }

    private TimedPath moved(TimedPath path, double[] step, double share) {
        TimedPath moved = path.copy();
        for (int node = 0; node < moved.poses.length; node++) {
            for (int i = 0; i < entries.length; i++) {
                moved.poses[node][entries[i]] += share * step[node * width + i] * unit(entries[i]);
            }
            if (node < moved.spans.length) {
                moved.spans[node] *= Math.exp(share * step[node * width + entries.length]);
            }
        }
        return moved;
    }

    private void evaluate(TimedPath path, BandedLeastSquares problem) {
        problem.clear();
        int last = path.spans.length;
        double clearance = 0;
        System.arraycopy(request.start(), 0, values, 0, State.SIZE);
        for (int node = 0; node <= last; node++) {
            swapSegments();
            if (node < last) {
                addSegment(path, node, problem);
            } else {
                State.halt(values);
            }
            addAccelerations(path, node, problem);
            double before = clearance;
            clearance = addPose(path, node, problem);
            if (node > 0
                    && Math.min(before, clearance)
                            < margin + 0.25 * State.travel(path.poses[node - 1], path.poses[node], radius)) {
                addBetween(path, node - 1, problem);
            }
        }
        for (int i = 0; i < entries.length; i++) {
            problem.pin(i);
            if (entries[i] <= Z || !endYawFree) {
                problem.pin(last * width + i);
            }
        }
        for (int node = 0; node < last && anchor != null; node++) {
            problem.pin(node * width + entries.length);
        }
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
        double slipWeight = 4 * stiffness / (typicalSpan * Math.min(limits.speed(), 2 * radius * limits.turnRate()));
        slopesOf(pair, 1, -f.sinYaw, f.cosYaw, 0, f.sinPitch * up - f.cosPitch * ahead, 0);
        problem.add(node * width, pair, left, slipWeight);
        if (entries.length > 3) {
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
                addLimit(problem, node * width, slopes[rate], values[rate], limit);
            } else {
                problem.add(node * width, slopes[rate], values[rate], 10 * stiffness / limits.highest(rate));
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
            problem.add(first, triple, accel, SMOOTHNESS / limit);
            addLimit(problem, first, triple, accel, limit);
        }
    }

    /** Returns the node's clearance, as far as it matters. */
    private double addPose(TimedPath path, int node, BandedLeastSquares problem) {
        double[] pose = path.poses[node];
        double comfort = request.comfort();
        contacts.find(request.world(), placed.place(pose), margin + comfort);
        for (int rank = 0; rank < contacts.count(); rank++) {
            Contact contact = contacts.get(rank);
            slopesOf(contact, 1, own, 0);
            problem.add(node * width, own, contact.distance - margin - comfort, COMFORT_WEIGHT / comfort);
            if (contact.distance < margin) {
                problem.add(node * width, own, contact.distance - margin, CONTACT_WEIGHT * stiffness / radius);
            }
        }
        double clearance = contacts.count() == 0 ? margin + comfort : contacts.get(0).distance;
        contacts.clear(comfort / 2);
        request.traffic().addContacts(placed, times[node], comfort / 2, contacts);
        for (int rank = 0; rank < contacts.count(); rank++) {
            slopesOf(contacts.get(rank), 1, own, 0);
            problem.add(node * width, own, contacts.get(rank).distance - comfort / 2, TRAFFIC_WEIGHT / comfort);
        }
        for (int i = 0; i < entries.length && anchor != null; i++) {
            Arrays.fill(own, 0);
            own[i] = 1;
            problem.add(
                    node * width,
                    own,
                    (pose[entries[i]] - anchor.poses[node][entries[i]]) / unit(entries[i]),
                    ANCHOR_WEIGHT);
        }
        return clearance;
    }

    /** Keeps a corner of the body from cutting a corner of the world between two nodes. */
    private void addBetween(TimedPath path, int segment, BandedLeastSquares problem) {
        for (int i = 1; i < BETWEEN; i++) {
            double share = (double) i / BETWEEN;
            contacts.find(request.world(), placed.place(path.between(segment, share)), margin);
            for (int rank = 0; rank < contacts.count(); rank++) {
                slopesOf(contacts.get(rank), 1 - share, pair, 0);
                slopesOf(contacts.get(rank), share, pair, width);
                problem.add(
                        segment * width,
                        pair,
                        contacts.get(rank).distance - margin,
                        CONTACT_WEIGHT * stiffness / radius);
            }
        }
    }

    private void slopesOf(Contact contact, double scale, double[] out, int first) {
        for (int i = 0; i < entries.length; i++) {
            int entry = entries[i];
            out[first + i] = scale
                    * (entry == YAW
                            ? contact.byYaw(placed.frame())
                            : entry == PITCH
                                    ? contact.byPitch(placed.frame())
                                    : radius * (entry == X ? contact.nx : entry == Y ? contact.ny : contact.nz));
        }
        out[first + entries.length] = 0;
    }

    private double unit(int entry) {
        return entry <= Z ? radius : 1;
    }
}
