package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.PlaceSearch.Peak;
import io.clearway.navigate.locate.PlaceSearch.Wanted;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Finds the robot with no start. It searches the whole map for every place that fits, follows them all, and drops those
 * that fit clearly worse than the best. It names a place only when that one is left alone, and fits well.
 */
final class Finder {
    /** With this many places in the running there may be more, so the search proves nothing. */
    private static final int MOST_PLACES = 40;

    private static final Wanted WANTED = new Wanted(0.5, 0.17, MOST_PLACES);
    private static final PoseMatrix PEAK_DOUBT = PoseMatrix.ofDeviations(0.3, 0.1);
    /** Metres plus radians of motion after which a scan is a new view, and so new evidence. */
    private static final double NEW_VIEW = 0.3;
    /** A view counts against a place by the misfit beyond this many times the best one's, plus {@link #NOISE}. */
    private static final double WORSE = 1.5;

    private static final double NOISE = 0.02;
    /** What must have counted against a place before it is dropped. */
    private static final double REFUTED = 0.03;
    /** A place whose misfit averages more than this is not the robot's. */
    private static final double POOR = 0.4;
    /** A place that fits this well needs no second view, so a robot at rest can be found. */
    private static final double EXCELLENT = 0.12;
    /** Views in which any other place must fit. */
    private static final int VIEWS = 6;
    /** Scans for which even an excellent place must stay alone. */
    private static final int SCANS_ALONE = 3;
    /** Metres and radians of standard deviation within which a place counts as one place. */
    private static final double PINNED = 0.1;
    /** A search that settled nothing is repeated after this much motion, or at rest after this many scans. */
    private static final double RETRY_MOTION = 1;

    private static final int RETRY_SCANS = 30;

    private static final class Place {
        Alignment alignment;
        double misfit;
        double misfits;
        double against;

        Place(Alignment alignment) {
            this.alignment = alignment;
        }
    }

    private final SurfaceMap map;
    private final Odometry odometry;
    private final List<Place> places = new ArrayList<>();
    private Fix.Unknown verdict = Fix.Unknown.NO_PLACE;
    private double motion = RETRY_MOTION;
    private int scans;
    private int views;
    private int scansAlone;

    Finder(SurfaceMap map, Odometry odometry) {
        this.map = map;
        this.odometry = odometry;
    }

    /** Why the last step named no place. */
    Fix.Unknown verdict() {
        return verdict;
    }

    Optional<Alignment> step(Pose step, Returns returns) {
        motion += Odometry.size(step);
        scans++;
        if (!places.isEmpty()) {
            for (Place place : places) {
                place.alignment =
                        Matcher.match(map, returns, place.alignment.estimate().after(step, odometry), odometry);
            }
            judge(returns, motion >= NEW_VIEW);
        } else if (motion >= RETRY_MOTION || scans >= RETRY_SCANS) {
            search(returns);
        }
        if (places.isEmpty()) {
            return Optional.empty();
        }
        Place best = places.get(0);
        PoseMatrix doubt = best.alignment.estimate().covariance();
        boolean alone = places.size() == 1 && doubt.positionDeviation() < PINNED && doubt.yawDeviation() < PINNED;
        verdict = alone ? Fix.Unknown.UNCONFIRMED : Fix.Unknown.AMBIGUOUS;
        scansAlone = alone ? scansAlone + 1 : 0;
        boolean proven = views >= VIEWS ? best.misfit < POOR : Math.max(best.misfit, best.misfits / views) < EXCELLENT;
        if (proven && scansAlone >= SCANS_ALONE) {
            return Optional.of(best.alignment);
        }
        if (views == 1 && scans >= RETRY_SCANS) {
            // What blocked the view of a robot at rest may have gone.
            places.clear();
        }
        return Optional.empty();
    }

    /** Whether some other place on the map fits a scan clearly better than this one. */
    boolean knowsBetter(Returns returns, Pose pose) {
        PlaceSearch search = new PlaceSearch(map, returns);
        double toBeat = (Fit.of(map, returns, pose).misfit() - NOISE) / WORSE;
        Aligner aligner = new Aligner(map, returns);
        return toBeat > 0
                && search.everywhere(new Wanted(search.scoreAt(pose), WANTED.behind(), MOST_PLACES)).stream()
                        .map(peak -> aligner.align(peak.pose(), new Estimate(peak.pose(), PEAK_DOUBT)))
                        .anyMatch(other -> Fit.of(map, returns, other.pose()).misfit() < toBeat);
    }

    private void search(Returns returns) {
        List<Peak> peaks = new PlaceSearch(map, returns).everywhere(WANTED);
        motion = scans = views = scansAlone = 0;
        verdict = peaks.isEmpty() ? Fix.Unknown.NO_PLACE : Fix.Unknown.AMBIGUOUS;
        if (!peaks.isEmpty() && peaks.size() < MOST_PLACES) {
            Aligner aligner = new Aligner(map, returns);
            peaks.forEach(peak ->
                    places.add(new Place(aligner.align(peak.pose(), new Estimate(peak.pose(), PEAK_DOUBT)))));
            judge(returns, true);
        }
    }

    private void judge(Returns returns, boolean newView) {
        places.forEach(place ->
                place.misfit = Fit.of(map, returns, place.alignment.pose()).misfit());
        if (!newView) {
            return;
        }
        motion = scans = 0;
        views++;
        double least = places.stream().mapToDouble(place -> place.misfit).min().orElseThrow();
        for (Place place : places) {
            place.misfits += place.misfit;
            place.against = Math.max(0, place.against + place.misfit - WORSE * least - NOISE);
        }
        places.sort(Comparator.comparingDouble(place -> place.misfits));
        // One bad view does not refute the place that has fitted best over all of them.
        Place best = places.get(0);
        List<Place> kept = new ArrayList<>();
        for (Place place : places) {
            if ((place.against < REFUTED || place.misfits <= best.misfits + NOISE)
                    && kept.stream().noneMatch(other -> coincide(other, place))) {
                kept.add(place);
            }
        }
        places.retainAll(kept);
        if (best.misfits / views > POOR) {
            places.clear();
            verdict = Fix.Unknown.NO_PLACE;
        }
    }

    private static boolean coincide(Place a, Place b) {
        return Odometry.size(Odometry.step(a.alignment.pose(), b.alignment.pose())) < PINNED;
    }
}
