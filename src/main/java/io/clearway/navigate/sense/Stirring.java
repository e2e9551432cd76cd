package io.clearway.navigate.sense;

import java.util.stream.Stream;

/**
 * Tells what has moved from what only looks different from a new viewpoint. A return shows motion if an earlier scan saw
 * through its place, or if the surface that then stood just before it has gone.
 */
final class Stirring {
    /** Seconds between the scans that are kept. A recent one shows what is fast, and the oldest what is slow. */
    private static final double KEEP_EVERY = 0.09;

    private static final int KEPT = 10;
    /** Metres that a surface must have moved, beyond four deviations. */
    private static final double LEAST_SHIFT = 0.03;
    /** Metres. A return further than this behind a surface that has gone is on something else. */
    private static final double LONGEST_RETREAT = 0.45;
    /** The share of a thing's returns that must show motion. */
    private static final double SHARE = 0.25;

    private final Panorama[] past = Stream.generate(Panorama::new).limit(KEPT).toArray(Panorama[]::new);
    private final Accuracy accuracy;
    private int newest;

    Stirring(Accuracy accuracy) {
        this.accuracy = accuracy;
    }

    void keep(Returns returns, double fov) {
        if (returns.time() - past[newest].time() >= KEEP_EVERY) {
            newest = (newest + 1) % KEPT;
            past[newest].fill(returns, fov);
        }
    }

    void forget() {
        Stream.of(past).forEach(Panorama::forget);
    }

    boolean shows(Blobs.Blob blob, Blobs blobs, Returns returns, Panorama present) {
        double shift = LEAST_SHIFT + 4 * accuracy.at(blob.distance, 1);
        int moved = 0;
        for (int i = blob.first; i <= blob.last; i++) {
            double x = returns.x(blobs.beams[i]);
            double y = returns.y(blobs.beams[i]);
            if (!blobs.isThin(i)
                    && (moved(x, y, shift, earlier(1), present) || moved(x, y, shift, earlier(KEPT - 1), present))) {
                moved++;
            }
        }
        return moved >= Math.max(2, SHARE * (blob.last - blob.first + 1));
    }

    /** The scan so many before the newest, or the oldest that there is. */
    private Panorama earlier(int steps) {
        int back = steps;
        while (back > 0 && past[(newest + KEPT - back) % KEPT].time() == Double.NEGATIVE_INFINITY) {
            back--;
        }
        return past[(newest + KEPT - back) % KEPT];
    }

    private static boolean moved(double x, double y, double shift, Panorama then, Panorama now) {
        if (then.time() == Double.NEGATIVE_INFINITY) {
            return false;
        }
        double distance = then.aimAt(x, y);
        if (then.seenBeyond() > shift) {
            return true;
        }
        double retreat = then.hiddenBy();
        if (retreat < shift || retreat > Math.min(LONGEST_RETREAT, distance / 2)) {
            return false;
        }
        now.aimAt(x + (then.originX() - x) * retreat / distance, y + (then.originY() - y) * retreat / distance);
        return now.seenBeyond() > shift / 2;
    }
}
