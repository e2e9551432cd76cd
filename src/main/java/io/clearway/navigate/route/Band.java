package io.clearway.navigate.route;

import static io.clearway.core.model.State.Z;

import io.clearway.core.model.Limits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A timed elastic band (Rösmann et al., 2012): poses and the times between them are moved together to shorten the
 * time, with penalties for slipping sideways, for passing the limits and for nearing obstacles.
 */
final class Band {
    /** The share of the cost below which a step's gain ends the search. */
    private static final double SETTLED = 2e-3;
    /** Per unit of stiffness: the damping of spans against that of poses. A step sees no limit until it is near it. */
    private static final double SPAN_CAUTION = 3;
    /** Times that one step is shortened before the band counts as settled. */
    private static final int MAX_TRIES = 5;
    /** The factor by which a step that does not help is shortened. */
    private static final double SHORTENING = 3;
    /** Bounds the work: the next, stiffer band carries on from wherever this one got. */
    private static final int MAX_EVALUATIONS = 20;
    /** Levenberg's damping at first, per unit of stiffness, and the factor by which a good step lowers it. */
    private static final double FIRST_DAMPING = 1;

    private static final double DAMPING_RELIEF = 0.4;
    /** An acceleration ties this many nodes together, and nothing ties more. */
    private static final int NODES_TIED = 3;

    private final RouteRequest request;
    private final Limits limits;
    private final double margin;
    private final double stiffness;
    private final boolean endYawFree;
    private final @Nullable TimedPath anchor;
    private final BandLayout layout;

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

        this.endYawFree = endYawFree;
        this.anchor = anchor;
        layout = new BandLayout(request.spec());
    }

    /** Levenberg steps, each shortened until it helps. */
    TimedPath relax(TimedPath initial) {
        Room room = new Room(request, margin, initial);
        MotionPrices motion = new MotionPrices(request, layout, room, limits, stiffness, initial);
        ClearancePrices clearance = new ClearancePrices(request, layout, room, margin, stiffness, initial, anchor);
        BandedLeastSquares problem =
                new BandedLeastSquares(initial.poses.length * layout.width, NODES_TIED * layout.width);
        TimedPath path = initial;
        evaluate(path, motion, clearance, problem);
        double[] caution = new double[layout.width];
        Arrays.fill(caution, 1);
        caution[layout.span] = SPAN_CAUTION * stiffness;
        double damping = FIRST_DAMPING * stiffness;
        for (int evaluations = 0; evaluations < MAX_EVALUATIONS; ) {
            double before = problem.cost();
            double[] step = problem.step(damping, caution);
            // A long step could carry a pose through a thin wall.
            double share = 1 / longest(step);
            int tries = 0;
            TimedPath moved;
            do {
                moved = layout.moved(path, step, share / Math.pow(SHORTENING, tries));
                evaluate(moved, motion, clearance, problem);
                evaluations++;
            } while (!(problem.cost() < before) && ++tries < MAX_TRIES);
            if (tries == MAX_TRIES) {
                break;
            }
            path = moved;
            damping *= tries == 0 ? DAMPING_RELIEF : 2 * tries;
            if (tries == 0 && before - problem.cost() < SETTLED * before) {
                break;
            }
        }
        return path;
    }

    private static double longest(double[] step) {
        double longest = 1;
        for (double entry : step) {
            longest = Math.abs(entry) > longest ? Math.abs(entry) : longest;
        }
        return longest;
    }

    private void evaluate(TimedPath path, MotionPrices motion, ClearancePrices clearance, BandedLeastSquares problem) {
        problem.clear();
        int last = path.spans.length;
        for (int node = 0; node <= last; node++) {
            Cancellation.check();
            motion.add(path, node, problem);
            clearance.add(path, node, problem);
        }
        for (int i = 0; i < layout.entries.length; i++) {
            problem.pin(i);
            if (layout.entries[i] <= Z || !endYawFree) {
                problem.pin(last * layout.width + i);
            }
        }
        for (int node = 0; node < last && anchor != null; node++) {
            problem.pin(node * layout.width + layout.span);
        }
    }
}
