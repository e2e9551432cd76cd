package io.clearway.navigate.sense;

import io.clearway.core.geometry.Point;
import io.clearway.core.motion.Mover;
import io.clearway.navigate.sense.Blobs.Blob;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Follows the things that have been seen to move. */
final class Tracker {
    /** Seconds for which something that moves is predicted while it is out of sight. */
    private static final double COASTS_FOR = 2;
    /** Seconds for which anything else is kept while it is out of sight. */
    private static final double WAITS_FOR = 0.35;
    /** Metres from its predicted place within which a thing is looked for, at least and at most. */
    private static final double LEAST_GATE = 0.3;

    private static final double WIDEST_GATE = 0.9;
    /** Metres: the deviation of a centre at best, and what a hidden part or a stride adds as a share of the radius. */
    private static final double CENTRE_NOISE = 0.012;

    private static final double VAGUE_SHARE = 0.2;
    /** The share of the difference by which a radius follows each measurement. */
    private static final double SIZE_GAIN = 0.2;

    private static final int ABSENCES = 3;
    private static final int MOST = 96;

    private final List<Track> tracks = new ArrayList<>();
    private final Returns returns;
    private final Accuracy accuracy;
    private final Blobs blobs;
    private final Stirring stirring;
    private final boolean[] taken = new boolean[Blobs.MOST];
    private final boolean[] matched = new boolean[MOST];
    private final boolean[] moving = new boolean[Blobs.MOST];
    private int made;

    Tracker(Returns returns, Accuracy accuracy) {
        this.returns = returns;
        this.accuracy = accuracy;
        blobs = new Blobs(returns, accuracy);
        stirring = new Stirring(accuracy);
    }

    List<Track> tracks() {
        return tracks;
    }

    /** The still things of the last scan that may be people. */
    List<Mover> bystanders() {
        List<Mover> standing = new ArrayList<>();
        for (int b = 0; b < blobs.count(); b++) {
            Blob blob = blobs.get(b);
            if (!moving[b] && blobs.personLike(blob)) {
                standing.add(new Mover(0, blob.time, blob.x, blob.y, 0, 0, blob.radius));
            }
        }
        return standing;
    }

    void forget() {
        tracks.clear();
        stirring.forget();
    }

    /** @param strange which beams hit something that is neither on the map nor a peer */
    void see(boolean[] strange, Panorama view, double fov) {
        blobs.find(strange);
        Arrays.fill(taken, false);
        Arrays.fill(matched, false);
        Arrays.fill(moving, false);
        while (matchNearestPair(view)) {
            // Each round takes one track and one blob.
        }
        for (int t = tracks.size() - 1; t >= 0; t--) {
            if (matched[t] ? tracks.get(t).mistaken() : lost(tracks.get(t), view)) {
                tracks.remove(t);
            }
        }
        for (int b = 0; b < blobs.count() && tracks.size() < MOST; b++) {
            Blob blob = blobs.get(b);
            if (!taken[b] && !partOfTrack(blob) && stirring.shows(blob, blobs, returns, view)) {
                double radius = blob.cutOff ? Math.max(blob.radius, Blobs.PERSON) : blob.radius;
                blobs.centre(blob, radius);
                tracks.add(new Track(
                        ++made, blob, new Point(blobs.centreX, blobs.centreY), radius, deviation(blob, radius)));
            }
        }
        stirring.keep(returns, fov);
    }

    private boolean matchNearestPair(Panorama view) {
        int bestTrack = -1;
        int bestBlob = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int t = 0; t < tracks.size(); t++) {
            Track track = tracks.get(t);
            double gate = Math.min(WIDEST_GATE, LEAST_GATE + 2 * Math.sqrt(track.varianceAt(view.time())));
            for (int b = 0; b < blobs.count() && !matched[t]; b++) {
                Blob blob = blobs.get(b);
                // The centre of a sliver lies on the rim of the whole.
                double allowed = gate + Math.max(0, track.radius - blob.radius);
                double dx = blob.x - track.xAt(blob.time);
                double dy = blob.y - track.yAt(blob.time);
                if (!taken[b] && dx * dx + dy * dy < Math.min(allowed * allowed, least)) {
                    least = dx * dx + dy * dy;
                    bestTrack = t;
                    bestBlob = b;
                }
            }
        }
        if (bestTrack >= 0) {
            matched[bestTrack] = true;
            taken[bestBlob] = true;
            update(tracks.get(bestTrack), blobs.get(bestBlob), view);
            moving[bestBlob] = tracks.get(bestTrack).moving;
        }
        return bestTrack >= 0;
    }

    private void update(Track track, Blob blob, Panorama view) {
        // What is partly hidden is at least as large as it looks.
        double radius = blob.cutOff
                ? Math.max(track.radius, track.radius + (track.sized ? SIZE_GAIN : 1) * (blob.radius - track.radius))
                : track.radius + (track.sized ? SIZE_GAIN : 1) * (blob.radius - track.radius);
        // A new size moves the centre, which is no motion.
        blobs.centre(blob, track.radius);
        track.x -= blobs.centreX;
        track.y -= blobs.centreY;
        blobs.centre(blob, radius);
        track.x += blobs.centreX;
        track.y += blobs.centreY;
        track.radius = radius;
        track.sized |= !blob.cutOff;
        track.extent = Math.max(blobs.extent(blob), track.extent + SIZE_GAIN * (radius - track.extent));
        track.correct(
                blob.time,
                blobs.centreX,
                blobs.centreY,
                deviation(blob, radius),
                stirring.shows(blob, blobs, returns, view));
    }

    private double deviation(Blob blob, double radius) {
        return CENTRE_NOISE
                + Math.abs(blob.radius - radius) / 2
                + blob.spacing / 4
                + accuracy.at(blob.distance, blob.last - blob.first + 1)
                + (blob.legs ? VAGUE_SHARE * blob.radius : 0);
    }

    private boolean lost(Track track, Panorama view) {
        view.aimAt(track.xAt(view.time()), track.yAt(view.time()));
        track.absences += view.seenBeyond() > track.radius ? 1 : 0;
        return track.absences >= ABSENCES || view.time() - track.time > (track.moving ? COASTS_FOR : WAITS_FOR);
    }

    private boolean partOfTrack(Blob blob) {
        int beam = blobs.beams[(blob.first + blob.last) / 2];
        for (int t = 0; t < tracks.size(); t++) {
            if (tracks.get(t).holds(returns.x(beam), returns.y(beam), blob.time)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a return is on something that moves and was seen in this scan. */
    boolean onMover(int beam) {
        for (int t = 0; t < tracks.size(); t++) {
            Track track = tracks.get(t);
            if (track.moving
                    && track.time >= returns.times[0]
                    && track.holds(returns.x(beam), returns.y(beam), returns.times[beam])) {
                return true;
            }
        }
        return false;
    }
}
