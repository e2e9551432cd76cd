package io.clearway.adapter.lidar;

import io.clearway.core.scan.Scan;
import java.util.function.Consumer;

/**
 * Gathers samples into turns. It cuts where the angle passes zero, so that the loss of a lidar's own start mark costs
 * nothing. The beams of a lost packet are left out, since a beam without a return would claim free ground.
 */
final class Turns {
    /** Lidars that correct each angle for its range step back by less than this. A longer step is one forward. */
    private static final double BACK_STEP_DEGREES = 20;
    /** A longer step forward is a gap, and a turn that is more than half gaps is dropped. */
    private static final double GAP_DEGREES = 15;

    private static final double MOST_MISSING_DEGREES = 180;
    /** Twice the slowest turn of any model. After that the motor is stalling, or the line was silent. */
    private static final double LONGEST_TURN_SECONDS = 0.5;

    private final double[] angles = new double[Scan.MAX_BEAMS];
    private final double[] ranges = new double[Scan.MAX_BEAMS];
    private final double[] times = new double[Scan.MAX_BEAMS];
    private final double[] periods = new double[Scan.MAX_BEAMS];
    private final Scan scan = new Scan();
    private final Consumer<Scan> scans;
    private final double radiansPerDegree;
    private int size;
    /** The last sample's angle, counted from this turn's zero; NaN before the first. */
    private double degrees = Double.NaN;

    private double missingDegrees;
    private boolean fromZero;
    private long completed;

    Turns(boolean upsideDown, Consumer<Scan> scans) {
        this.scans = scans;
        radiansPerDegree = Math.toRadians(upsideDown ? 1 : -1);
    }

    /** Forgets the turn that is under way. */
    void restart() {
        size = 0;
        degrees = Double.NaN;
        fromZero = false;
    }

    long completed() {
        return completed;
    }

    /** @param latest a time that the last of the samples cannot have been taken after */
    void add(Samples samples, double latest) {
        for (int i = 0; i < samples.count; i++) {
            advanceTo(samples.degrees[i]);
            if (size == Scan.MAX_BEAMS) {
                size = 0;
                fromZero = false;
            }
            angles[size] = radiansPerDegree * (degrees - 360 * Math.rint(degrees / 360));
            ranges[size] = samples.millimetres[i] == 0 ? Scan.NO_RETURN : samples.millimetres[i] / 1000;
            periods[size] = samples.period;
            times[size++] = latest - (samples.count - 1 - i) * samples.period;
        }
    }

    private void advanceTo(double next) {
        degrees = Double.isNaN(degrees) ? (next + 360) % 360 : degrees;
        double step = next - degrees;
        step -= 360 * Math.floor((step + BACK_STEP_DEGREES) / 360);
        boolean gap = step > GAP_DEGREES;
        missingDegrees += gap ? Math.min(step, 360 - degrees) : 0;
        degrees += step;
        if (degrees >= 360) {
            degrees -= 360;
            finish();
            missingDegrees = gap ? degrees : 0;
        } else if (degrees < -BACK_STEP_DEGREES) {
            degrees += 360;
            fromZero = false;
        }
    }

    private void finish() {
        if (fromZero && size > 0 && missingDegrees <= MOST_MISSING_DEGREES) {
            // Delays only ever make a time late, and a beam is at least one period older than the next.
            for (int i = size - 2; i >= 0; i--) {
                times[i] = Math.min(times[i], times[i + 1] - periods[i]);
            }
            if (times[size - 1] - times[0] <= LONGEST_TURN_SECONDS) {
                scan.clear();
                for (int i = 0; i < size; i++) {
                    scan.add(angles[i], ranges[i], times[i]);
                }
                completed++;
                scans.accept(scan);
            }
        }
        size = 0;
        fromZero = true;
    }
}
