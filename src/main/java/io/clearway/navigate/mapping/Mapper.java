package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.Alignment;
import io.clearway.navigate.locate.Estimate;
import io.clearway.navigate.locate.Fit;
import io.clearway.navigate.locate.Fix;
import io.clearway.navigate.locate.Matcher;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.PoseMatrix;
import io.clearway.navigate.locate.Returns;
import io.clearway.navigate.locate.SurfaceMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Maps a place scan by scan. Each scan is matched to the key scans around the robot, and becomes one only where there is
 * none yet. So the work and the memory grow with the area, and not with the time spent in it.
 */
public final class Mapper {
    /** What no link between key scans is better than. */
    static final PoseMatrix LINK_DOUBT = PoseMatrix.ofDeviations(0.005, 0.002);
    /** The way to the nearest key, by {@link PoseGraph#way}, from which a scan becomes one. */
    private static final double KEY_SPACING = 0.45;
    /** The same for a scan that shows much that is new: less than {@link #FAMILIAR} of it is on the map. */
    private static final double CLOSE_SPACING = 0.15;

    private static final double FAMILIAR = 0.6;
    /** The local map is drawn again when the robot has passed this many keys. */
    private static final int REDRAW_AFTER = 6;

    /** A pose in the frame of a key scan, so that it moves with the map when a loop is closed. */
    public record Bookmark(int key, Pose offset) {}

    private final Odometry odometry;
    private final Atlas atlas = new Atlas();
    private final PoseGraph graph = atlas.graph;
    private final LoopCloser closer = new LoopCloser(atlas);
    private final SurfaceMap local = new SurfaceMap(SurfaceMap.Accuracy.SCANNED);
    private List<Integer> localKeys = new ArrayList<>();
    private Estimate estimate;
    private int anchor;
    private int keysPassed;

    /** Starts from the robot's pose in the map that is to be made */
    public Mapper(Pose start, Odometry odometry) {
        this.odometry = odometry;
        estimate = new Estimate(start, LINK_DOUBT);
    }

    /** Takes a scan in. {@code step} is the odometry's motion since the last one, in the robot's frame at that scan. */
    public Fix.Known step(Pose step, Returns returns) {
        return accept(match(step, returns), returns);
    }

    /** Where a scan fits best, which changes nothing. */
    Alignment match(Pose step, Returns returns) {
        Estimate guess = predict(step);
        return local.isEmpty() || returns.tooFew()
                ? new Alignment(guess, PoseMatrix.ZERO, 0)
                : Matcher.match(local, returns, guess, odometry);
    }

    Estimate predict(Pose step) {
        return estimate.after(step, odometry);
    }

    boolean isBlank() {
        return local.isEmpty();
    }

    Fit fit(Returns returns, Pose pose) {
        return Fit.of(local, returns, pose);
    }

    /** Moves on by the odometry alone. */
    void coast(Pose step) {
        estimate = predict(step);
    }

    /** Moves on to where a scan fits, and leaves the map as it is. */
    void follow(Alignment alignment) {
        estimate = alignment.estimate();
    }

    Fix.Known accept(Alignment alignment, Returns returns) {
        estimate = alignment.estimate();
        if (graph.size() == 0) {
            atlas.add(returns, estimate.pose());
            redraw();
            return Fix.Known.of(alignment, local);
        }
        int nearest =
                localKeys.stream().min(Comparator.comparingDouble(this::wayTo)).orElseThrow();
        keysPassed += nearest == anchor ? 0 : 1;
        anchor = nearest;
        double spacing = local.isEmpty() ? 0 : alignment.score() < FAMILIAR ? CLOSE_SPACING : KEY_SPACING;
        if (wayTo(anchor) >= spacing && !returns.tooFew()) {
            addKey(returns);
        }
        if (keysPassed >= REDRAW_AFTER) {
            redraw();
        }
        return Fix.Known.of(new Alignment(estimate, alignment.information(), alignment.score()), local);
    }

    private double wayTo(int key) {
        return PoseGraph.way(Odometry.step(graph.pose(key), estimate.pose()));
    }

    private void addKey(Returns returns) {
        int key = atlas.add(returns, estimate.pose());
        graph.link(anchor, key, estimate.pose(), estimate.covariance().plus(LINK_DOUBT));
        anchor = key;
        keysPassed++;
        boolean closed = closer.close(key);
        // From here on, doubt is counted from this key.
        estimate = new Estimate(graph.pose(key), LINK_DOUBT);
        if (closed || local.isEmpty()) {
            redraw();
        } else {
            localKeys.add(key);
            atlas.key(key).addTo(local, estimate.pose());
        }
    }

    private void redraw() {
        localKeys = atlas.drawAround(anchor, local);
        keysPassed = 0;
    }

    /** Carries on from another place on the map so far. */
    void moveTo(Estimate place) {
        estimate = place;
        if (graph.size() > 0) {
            anchor = IntStream.range(0, graph.size())
                    .boxed()
                    .min(Comparator.comparingDouble(this::wayTo))
                    .orElseThrow();
            redraw();
        }
    }

    /** The pose of the last scan, which there must have been. */
    public Bookmark bookmark() {
        return new Bookmark(anchor, Odometry.step(graph.pose(anchor), estimate.pose()));
    }

    public Pose poseOf(Bookmark bookmark) {
        return graph.pose(bookmark.key).then(bookmark.offset);
    }

    /** Settles the closures that were too small to act on at once. Call it before the final map is taken. */
    public void settle() {
        if (graph.size() > 0) {
            Bookmark here = bookmark();
            graph.optimise();
            estimate = new Estimate(poseOf(here), estimate.covariance());
            redraw();
        }
    }

    /** The map so far, which any thread may then use. */
    public Survey survey() {
        return atlas.survey();
    }

    public int keyScans() {
        return graph.size();
    }

    public int closures() {
        return closer.closures();
    }
}
