package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.navigate.locate.PlaceSearch.Peak;
import io.clearway.navigate.locate.PlaceSearch.Wanted;
import io.clearway.navigate.locate.PlaceSearch.Window;

/** Matches one scan to a map about a guess: refines the guess, and searches around it for a clearly better pose. */
public final class Matcher {
    /** The least window, in metres and radians. It grows to three standard deviations of the guess, up to the most. */
    private static final double NEAR_REACH = 0.3;

    private static final double NEAR_TURN = 0.2;
    private static final double MOST_REACH = 3;
    /** The score that a pose forfeits at the edge of the near window, and of the wide one. */
    private static final double NEAR_PULL = 0.02;

    private static final double WIDE_PULL = 0.08;
    /** Above this score no other pose could be better by enough. */
    private static final double CONVINCING = 0.8;

    private Matcher() {}

    public static Alignment match(SurfaceMap map, Returns returns, Estimate guess, Odometry odometry) {
        Aligner aligner = new Aligner(map, returns);
        PlaceSearch search = new PlaceSearch(map, returns);
        double reach = State.clamp(3 * guess.covariance().positionDeviation(), NEAR_REACH, MOST_REACH);
        double turn = State.clamp(3 * guess.covariance().yawDeviation(), NEAR_TURN, Math.PI);
        Alignment best = aligner.align(guess.pose(), guess);
        best = improve(best, aligner, search, guess, new Window(guess.pose(), reach, turn, NEAR_PULL));
        if (best.score() < CONVINCING) {
            Window wide = new Window(
                    guess.pose(), Math.max(reach, odometry.jump()), Math.max(turn, odometry.twist()), WIDE_PULL);
            best = improve(best, aligner, search, guess, wide);
        }
        return best;
    }

    private static Alignment improve(
            Alignment best, Aligner aligner, PlaceSearch search, Estimate guess, Window window) {
        double least = search.scoreAt(best.pose()) - forfeit(window, best.pose());
        for (Peak peak : search.within(window, new Wanted(least + NEAR_PULL, 0, 1))) {
            Alignment other = aligner.align(peak.pose(), guess);
            if (other.score() - forfeit(window, other.pose()) > best.score() - forfeit(window, best.pose())) {
                return other;
            }
        }
        return best;
    }

    private static double forfeit(Window window, Pose pose) {
        return window.pull()
                * (pose.distanceTo(window.centre()) / window.reach()
                        + Math.abs(State.wrap(pose.yaw() - window.centre().yaw())) / window.turn());
    }
}
