package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.navigate.locate.Aligner;
import io.clearway.navigate.locate.Alignment;
import io.clearway.navigate.locate.Estimate;
import io.clearway.navigate.locate.Fit;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.PlaceSearch;
import io.clearway.navigate.locate.PlaceSearch.Peak;
import io.clearway.navigate.locate.PlaceSearch.Wanted;
import io.clearway.navigate.locate.PlaceSearch.Window;
import io.clearway.navigate.locate.PoseMatrix;
import io.clearway.navigate.locate.Returns;
import io.clearway.navigate.locate.SurfaceMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Recognises a place that was mapped before, and links the new key scan to the old ones there. */
final class LoopCloser {
    /** Metres within which an old key is likely to have seen what a new one sees. */
    private static final double OVERLAP = 3;
    /** The way along links must be this many metres, and this many times the straight way, for a loop to be open. */
    private static final double LEAST_WAY = 8;

    private static final double DETOUR = 3;
    /** The drift that is searched for: metres and radians at once, for each metre of way, and at most. */
    private static final double REACH = 0.4;

    private static final double REACH_PER_METRE = 0.04;
    private static final double MOST_REACH = 8;
    private static final double TURN = 0.1;
    private static final double TURN_PER_METRE = 0.003;
    private static final double MOST_TURN = 0.6;
    /** A second peak this close behind the first makes a match ambiguous. */
    private static final Wanted WANTED = new Wanted(0.55, 0.07, 2);

    private static final double LEAST_HITS = 0.6;
    private static final double MOST_THROUGH = 0.12;
    /** Metres of standard deviation within which the scan alone must pin the pose. */
    private static final double PINNED = 0.05;
    /** A closure that moves a key by more than this way needs others that agree with it as closely. */
    private static final double AGREEING = 0.25;

    private static final int WITNESSES = 3;
    /** Keys for which a closure waits for the next one. */
    private static final int WAIT = 8;
    /** A closure that moves a key by less than this way is left for the next optimisation. */
    private static final double NEGLIGIBLE = 0.02;

    private static final PoseMatrix PEAK_DOUBT = PoseMatrix.ofDeviations(0.3, 0.1);

    /** @param witnesses how many closures in a row, up to this one, have agreed */
    private record Closure(int old, int key, Pose pose, PoseMatrix covariance, int witnesses) {}

    private final Atlas atlas;
    private final PoseGraph graph;
    private final SurfaceMap map = new SurfaceMap(SurfaceMap.Accuracy.SCANNED);
    private @Nullable Closure waiting;
    private int closures;

    LoopCloser(Atlas atlas) {
        this.atlas = atlas;
        graph = atlas.graph;
    }

    int closures() {
        return closures;
    }

    /** Returns whether a loop was closed at a new key, which may have moved every key. */
    boolean close(int key) {
        Optional<Closure> found = recognise(key);
        if (found.isEmpty()) {
            return false;
        }
        Closure closure = found.get();
        double correction = PoseGraph.way(Odometry.step(graph.pose(key), closure.pose));
        if (correction > AGREEING && closure.witnesses < WITNESSES) {
            waiting = closure;
            return false;
        }
        graph.link(closure.old, key, closure.pose, closure.covariance);
        if (waiting != null && closure.witnesses > 1) {
            graph.link(waiting.old, waiting.key, waiting.pose, waiting.covariance);
        }
        waiting = null;
        closures++;
        if (correction > NEGLIGIBLE) {
            graph.optimise();
        }
        return true;
    }

    private Optional<Closure> recognise(int key) {
        Pose pose = graph.pose(key);
        int old = -1;
        double least = Double.POSITIVE_INFINITY;
        Map<Integer, Double> ways = graph.around(key, Integer.MAX_VALUE);
        for (Map.Entry<Integer, Double> entry : ways.entrySet()) {
            Pose other = graph.pose(entry.getKey());
            double apart = other.distanceTo(pose);
            double way = entry.getValue();
            double unlikeness = apart + Math.abs(State.wrap(other.yaw() - pose.yaw())) / 2;
            if (way > Math.max(LEAST_WAY, DETOUR * apart) && apart < OVERLAP + reach(way) / 2 && unlikeness < least) {
                least = unlikeness;
                old = entry.getKey();
            }
        }
        return old < 0 ? Optional.empty() : match(key, old, ways.getOrDefault(old, 0.0));
    }

    private static double reach(double way) {
        return Math.min(MOST_REACH, REACH + REACH_PER_METRE * way);
    }

    private Optional<Closure> match(int key, int old, double way) {
        if (atlas.drawAround(old, map).contains(key)) {
            return Optional.empty();
        }
        Returns returns = atlas.key(key).returns();
        Window window = new Window(graph.pose(key), reach(way), Math.min(MOST_TURN, TURN + TURN_PER_METRE * way), 0);
        List<Peak> peaks = new PlaceSearch(map, returns).within(window, WANTED);
        if (peaks.size() != 1) {
            return Optional.empty();
        }
        Pose peak = peaks.get(0).pose();
        Alignment alignment = new Aligner(map, returns).align(peak, new Estimate(peak, PEAK_DOUBT));
        Fit fit = Fit.of(map, returns, alignment.pose());
        if (fit.hits() < LEAST_HITS
                || fit.through() > MOST_THROUGH
                || alignment.scanCovariance().positionDeviation() > PINNED) {
            return Optional.empty();
        }
        PoseMatrix covariance = alignment.scanCovariance().plus(Mapper.LINK_DOUBT);
        return Optional.of(new Closure(old, key, alignment.pose(), covariance, witnesses(key, alignment.pose())));
    }

    private int witnesses(int key, Pose pose) {
        if (waiting == null || key - waiting.key > WAIT) {
            return 1;
        }
        Pose expected = waiting.pose.then(Odometry.step(graph.pose(waiting.key), graph.pose(key)));
        return PoseGraph.way(Odometry.step(expected, pose)) < AGREEING ? waiting.witnesses + 1 : 1;
    }
}
