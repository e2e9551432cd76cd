package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.navigate.locate.PlaceSearch.Peak;
import io.clearway.navigate.locate.PlaceSearch.Wanted;
import io.clearway.navigate.locate.PlaceSearch.Window;

/** Matches one scan to a map about a guess: refines the guess, and searches around it for a clearly better pose. */
public final class Matcher {
    /** The near window is three standard deviations of the guess, within these limits in metres and radians. */
    private static final double LEAST_REACH = 0.3;

    private static final double MOST_REACH = 3;
    private static final double LEAST_TURN = 0.2;
    private static final double MOST_TURN = 0.45;
    /** The score that a pose forfeits at the edge of the near window, and of the wide one, which covers any jump. */
    private static final double NEAR_PULL = 0.03;

    private static final double WIDE_PULL = 0.15;
    /** Above this score no pose in the wide window could be better by enough. */
    private static final double CONVINCING = 0.8;
    /** The score that a pose needs to be believed in spite of the odometry. In new ground the true one scores low too. */
    private static final double OVERRULING = 0.5;
    /** A beam through a wall weighs against a pose as much as this many returns on one weigh for it. */
    private static final double THROUGH_WEIGHT = 2;

    private final SurfaceMap map;
    private final Returns returns;
    private final Estimate guess;
    private final Aligner aligner;
    private final PlaceSearch search;

    private Matcher(SurfaceMap map, Returns returns, Estimate guess) {
        this.map = map;
        this.returns = returns;
        this.guess = guess;
        aligner = new Aligner(map, returns);
        search = new PlaceSearch(map, returns);
    }

    public static Alignment match(SurfaceMap map, Returns returns, Estimate guess, Odometry odometry) {
        Matcher matcher = new Matcher(map, returns, guess);
        double reach = State.clamp(3 * guess.covariance().positionDeviation(), LEAST_REACH, MOST_REACH);
        double turn = State.clamp(3 * guess.covariance().yawDeviation(), LEAST_TURN, MOST_TURN);
        Alignment best = matcher.aligner.align(guess.pose(), guess);
        best = matcher.improve(best, new Window(guess.pose(), reach, turn, NEAR_PULL), 0);
        Window wide = new Window(guess.pose(), Math.max(reach, odometry.jump()), odometry.twist(), WIDE_PULL);
        return best.score() < CONVINCING ? matcher.improve(best, wide, OVERRULING) : best;
    }

    private Alignment improve(Alignment best, Window window, double leastScore) {
        double toBeat = search.scoreAt(best.pose()) - forfeit(window, best.pose()) + NEAR_PULL;
        for (Peak peak : search.within(window, new Wanted(toBeat, 0, 1))) {
            Alignment other = aligner.align(peak.pose(), guess);
            if (other.score() >= leastScore && merit(other, window) > merit(best, window)) {
                return other;
            }
        }
        return best;
    }

    private double merit(Alignment alignment, Window window) {
        return alignment.score()
                - forfeit(window, alignment.pose())
                - THROUGH_WEIGHT * Fit.of(map, returns, alignment.pose()).through();
    }

    private static double forfeit(Window window, Pose pose) {
        return window.pull()
                * (pose.distanceTo(window.centre()) / window.reach()
                        + Math.abs(State.wrap(pose.yaw() - window.centre().yaw())) / window.turn());
    }
}
