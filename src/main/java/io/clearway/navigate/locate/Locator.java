package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps a robot's place on a map, scan by scan: tracks it while the scans fit, and else searches the whole map. */
public final class Locator implements PlaceKeeper {
    /** How well a person sets a robot down, or points at a map. */
    private static final PoseMatrix TOLD_DOUBT = PoseMatrix.ofDeviations(0.15, 0.15);
    /** A place that nobody vouches for must be right to within this, in metres plus radians, and fit this well. */
    private static final double HINT_ERROR = 0.3;

    private static final double HINT_HITS = 0.15;
    private static final double HINT_THROUGH = 0.1;

    private final SurfaceMap map;
    private final Odometry odometry;
    private Finder finder;
    private Continuity continuity = Continuity.onKnownMap(0);
    private @Nullable Estimate tracked;
    private List<Pose> hints;

    /**
     * Starts without a place.
     *
     * @param hints where the robot may be, likeliest first, such as where it was switched off. The first scan must bear
     *     one out, and fit no other place clearly better, or the whole map is searched.
     */
    public Locator(SurfaceMap map, Odometry odometry, List<Pose> hints) {
        this.map = map;
        this.odometry = odometry;
        this.hints = List.copyOf(hints);
        finder = new Finder(map, odometry);
    }

    @Override
    public void startAt(Pose pose) {
        follow(new Estimate(pose, TOLD_DOUBT), 0);
    }

    private void follow(Estimate estimate, double expectedHits) {
        tracked = estimate;
        continuity = Continuity.onKnownMap(expectedHits);
        hints = List.of();
    }

    @Override
    public Fix step(Pose step, Returns returns) {
        if (tracked == null) {
            return find(step, returns);
        }
        Estimate guess = tracked.after(step, odometry);
        tracked = guess;
        if (returns.tooFew()) {
            return Fix.Unknown.BLIND;
        }
        Alignment alignment = Matcher.match(map, returns, guess, odometry);
        if (continuity.holds(Fit.of(map, returns, alignment.pose()), guess, alignment.pose())) {
            tracked = alignment.estimate();
            return Fix.Known.of(alignment, map);
        }
        if (continuity.broken()) {
            tracked = null;
            finder = new Finder(map, odometry);
        }
        return Fix.Unknown.MISMATCH;
    }

    private Fix find(Pose step, Returns returns) {
        hints = hints.stream().map(hint -> hint.then(step)).toList();
        if (returns.tooFew()) {
            finder = new Finder(map, odometry);
            return Fix.Unknown.BLIND;
        }
        Optional<Alignment> found = hints.stream()
                .flatMap(hint -> check(hint, returns).stream())
                .findFirst()
                .or(() -> finder.step(step, returns));
        hints = List.of();
        if (found.isEmpty()) {
            return finder.verdict();
        }
        follow(found.get().estimate(), Fit.of(map, returns, found.get().pose()).hits());
        return Fix.Known.of(found.get(), map);
    }

    private Optional<Alignment> check(Pose hint, Returns returns) {
        Alignment alignment = Matcher.match(map, returns, new Estimate(hint, TOLD_DOUBT), odometry);
        Fit fit = Fit.of(map, returns, alignment.pose());
        boolean borneOut = Odometry.size(Odometry.step(hint, alignment.pose())) < HINT_ERROR
                && fit.hits() >= HINT_HITS
                && fit.through() <= HINT_THROUGH
                && !finder.knowsBetter(returns, alignment.pose());
        return borneOut ? Optional.of(alignment) : Optional.empty();
    }
}
