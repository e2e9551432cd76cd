package io.clearway.navigate.sense;

import io.clearway.core.scan.Scan;
import java.util.Arrays;
import java.util.stream.Stream;

/** Splits a scan's strange returns into things of about a person's size, each as a disc. */
final class Blobs {
    /** Metres across the largest thing that is tracked. */
    private static final double WIDEST = 1.6;
    /** Neighbouring returns are on different things if they are further apart than this many metres plus 3 spacings. */
    private static final double BREAK = 0.1;
    /** Metres, beyond the noise, of a notch that parts two things side by side. */
    private static final double NOTCH = 0.04;
    /** Beams in a row that may be lost within one thing. */
    private static final int LOST_BEAMS = 2;
    /** Metres: two things thinner than a leg that are within a stride of each other are one walker. */
    private static final double LEG = 0.2;

    private static final double STRIDE = 0.5;
    /** Metres: the usual radius of a person. */
    static final double PERSON = 0.25;

    /** Metres across something too thin to be a walker's ankle, such as the leg of a chair. */
    private static final double POST = 0.05;

    static final int MOST = 256;
    /** The mean depth of the visible half of a disc before its centre, in radii. */
    private static final double ARC_DEPTH = Math.PI / 4;

    private static final int FIT_ROUNDS = 4;

    static final class Blob {
        /** Its places in {@link #beams}, the last one included. */
        int first;

        int last;
        double x;
        double y;
        double radius;
        double time;
        double distance;
        /** The gap between two beams there. */
        double spacing;
        /** Whether something else may hide a part of it. */
        boolean cutOff;

        boolean legs;
    }

    /** The beams with strange returns, in the scan's order. */
    final int[] beams = new int[Scan.MAX_BEAMS];

    private final Blob[] blobs = Stream.generate(Blob::new).limit(MOST).toArray(Blob[]::new);
    private final int[] chain = new int[Scan.MAX_BEAMS];
    /** For each place in {@link #beams}, how many returns its unbroken run has. */
    private final int[] runs = new int[Scan.MAX_BEAMS];

    private final Returns returns;
    private final Accuracy accuracy;
    private int count;
    /** Where {@link #centre} leaves its answer. */
    double centreX;

    double centreY;

    Blobs(Returns returns, Accuracy accuracy) {
        this.returns = returns;
        this.accuracy = accuracy;
    }

    int count() {
        return count;
    }

    Blob get(int index) {
        return blobs[index];
    }

    void find(boolean[] strange) {
        count = 0;
        int taken = 0;
        for (int beam = 0; beam < returns.size(); beam++) {
            if (strange[beam]) {
                beams[taken++] = beam;
            }
        }
        for (int first = 0, last = 0; last < taken; last++) {
            if (last + 1 == taken || !joined(beams[last], beams[last + 1])) {
                Arrays.fill(runs, first, last + 1, last - first + 1);
                splitAtNotches(first, last);
                first = last + 1;
            }
        }
    }

    /** Whether the return at a place is on something so thin that other scans may have missed it. */
    boolean isThin(int place) {
        return runs[place] == 1 || runs[place] * returns.ranges[beams[place]] * returns.step() < POST;
    }

    private boolean joined(int beam, int next) {
        return next - beam <= 1 + LOST_BEAMS
                && apart(beam, next) < BREAK + 3 * (returns.ranges[beam] * returns.step() + accuracy.range());
    }

    /** Splits at the return that lies deepest behind the near side of the returns' hull. */
    private void splitAtNotches(int first, int last) {
        int size = 0;
        for (int i = first; i <= last; i++) {
            while (size >= 2 && behind(chain[size - 1], chain[size - 2], i) >= 0) {
                size--;
            }
            chain[size++] = i;
        }
        int notch = -1;
        double deepest = NOTCH + 3 * accuracy.range();
        for (int link = 1; link < size; link++) {
            for (int i = chain[link - 1] + 1; i < chain[link]; i++) {
                double depth = behind(i, chain[link - 1], chain[link]);
                if (depth > deepest) {
                    deepest = depth;
                    notch = i;
                }
            }
        }
        if (notch < 0) {
            add(first, last);
        } else {
            splitAtNotches(first, notch - 1);
            splitAtNotches(notch + 1, last);
        }
    }

    /** How far a return lies behind the line through two others, as the lidar sees it. */
    private double behind(int place, int one, int other) {
        int beam = beams[place];
        double x = returns.x(beams[one]);
        double y = returns.y(beams[one]);
        double dx = returns.x(beams[other]) - x;
        double dy = returns.y(beams[other]) - y;
        double lidarSide = dx * (returns.fromY[beam] - y) - dy * (returns.fromX[beam] - x);
        double side = dx * (returns.y(beam) - y) - dy * (returns.x(beam) - x);
        return -Math.signum(lidarSide) * side / Math.max(1e-9, Math.sqrt(dx * dx + dy * dy));
    }

    private void add(int first, int last) {
        double chord = apart(beams[first], beams[last]);
        if (last == first || chord > WIDEST || count == MOST) {
            return;
        }
        Blob blob = blobs[count];
        double nearest = Double.POSITIVE_INFINITY;
        for (int i = first; i <= last; i++) {
            nearest = Math.min(nearest, returns.ranges[beams[i]]);
        }
        blob.first = first;
        blob.last = last;
        blob.legs = false;
        blob.time = returns.times[beams[(first + last) / 2]];
        blob.distance = nearest;
        blob.spacing = nearest * returns.step();
        blob.cutOff = hides(beams[first], -1) || hides(beams[last], 1);
        // A disc of radius r whose near side is d away fills a half angle with the sine r / (d + r).
        double sine = Math.sin(Math.min(1, (beams[last] - beams[first] + 1) * returns.step() / 2));
        blob.radius = Math.min(nearest * sine / (1 - sine), 0.6 * chord + blob.spacing);
        centre(blob, blob.radius);
        blob.x = centreX;
        blob.y = centreY;
        if (count == 0 || !pairUp(blobs[count - 1], blob)) {
            count++;
        }
    }

    private boolean pairUp(Blob one, Blob other) {
        double apart = Math.hypot(one.x - other.x, one.y - other.y);
        if (one.legs
                || 2 * Math.max(one.radius, other.radius) > LEG
                || apart > STRIDE
                || (one.cutOff && other.cutOff)) {
            return false;
        }
        one.legs = true;
        one.cutOff = false;
        one.last = other.last;
        one.x = (one.x + other.x) / 2;
        one.y = (one.y + other.y) / 2;
        one.radius = apart / 2 + Math.max(one.radius, other.radius);
        return true;
    }

    /** A scan's two ends are a whole turn apart in time, so what lies across them is taken as two parts. */
    private boolean hides(int beam, int side) {
        int next = beam + side;
        return next < 0
                || next == returns.size()
                || returns.kinds[next] == Returns.Kind.VOID
                || Math.abs(Math.IEEEremainder(returns.bearings[next] - returns.bearings[beam], 2 * Math.PI))
                        > (2 + LOST_BEAMS) * returns.step()
                || (returns.hit(next) && returns.ranges[next] < returns.ranges[beam] + NOTCH);
    }

    /** Finds the centre of the disc of a given radius that best fits a blob, by damped Gauss-Newton steps. */
    void centre(Blob blob, double radius) {
        if (blob.legs) {
            centreX = blob.x;
            centreY = blob.y;
            return;
        }
        centreX = centreY = 0;
        int points = blob.last - blob.first + 1;
        for (int i = blob.first; i <= blob.last; i++) {
            centreX += (returns.x(beams[i]) + ARC_DEPTH * radius * returns.alongX[beams[i]]) / points;
            centreY += (returns.y(beams[i]) + ARC_DEPTH * radius * returns.alongY[beams[i]]) / points;
        }
        for (int round = 0; round < FIT_ROUNDS && 2 * radius > LEG; round++) {
            double xx = 0.02 * points;
            double yy = xx;
            double xy = 0;
            double pullX = 0;
            double pullY = 0;
            for (int i = blob.first; i <= blob.last; i++) {
                double dx = returns.x(beams[i]) - centreX;
                double dy = returns.y(beams[i]) - centreY;
                double length = Math.max(1e-9, Math.sqrt(dx * dx + dy * dy));
                dx /= length;
                dy /= length;
                xx += dx * dx;
                xy += dx * dy;
                yy += dy * dy;
                pullX += dx * (length - radius);
                pullY += dy * (length - radius);
            }
            centreX += (yy * pullX - xy * pullY) / (xx * yy - xy * xy);
            centreY += (xx * pullY - xy * pullX) / (xx * yy - xy * xy);
        }
    }

    /** Whether a blob has the width and the roundness of a person, or of a pair of legs. */
    boolean personLike(Blob blob) {
        return blob.legs
                ? blob.radius > PERSON / 2
                : blob.radius > PERSON / 2
                        && blob.radius < 2 * PERSON
                        && -behind((blob.first + blob.last) / 2, blob.first, blob.last) > blob.radius / 4;
    }

    /** The distance from the last {@link #centre} to a blob's farthest return. */
    double extent(Blob blob) {
        double most = 0;
        for (int i = blob.first; i <= blob.last; i++) {
            double dx = returns.x(beams[i]) - centreX;
            double dy = returns.y(beams[i]) - centreY;
            most = Math.max(most, dx * dx + dy * dy);
        }
        return blob.legs ? blob.radius : Math.sqrt(most);
    }

    private double apart(int beam, int other) {
        double dx = returns.x(beam) - returns.x(other);
        double dy = returns.y(beam) - returns.y(other);
        return Math.sqrt(dx * dx + dy * dy);
    }
}
