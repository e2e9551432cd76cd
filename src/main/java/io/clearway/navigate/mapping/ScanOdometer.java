package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Pose;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.Alignment;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.Returns;
import java.util.Optional;

/**
 * Follows a robot by its scans alone, from a start at rest, as a calibration needs: nothing is known of the wheels yet. A
 * fast spin bends a scan, so the turn rate is searched for too, as the one that straightens it best.
 */
public final class ScanOdometer {
    /** Radians a second between the turn rates that are tried first, and how many are tried each way. */
    private static final double RATE_STEP = 0.8;

    private static final int RATE_STEPS = 6;
    /** How often the step is then halved. */
    private static final int REFINEMENTS = 4;
    /** A score at which the last turn rate is near enough to skip the first, coarse search. */
    private static final double STRAIGHT = 0.8;
    /** Radians a second above which a scan is too bent to join the map. */
    private static final double SLOW = 0.3;
    /** A scan with a lower score, or that pins the position less well in metres, gives no pose. */
    private static final double LEAST_SCORE = 0.3;

    private static final double PINNED = 0.05;

    /** A pose of the robot, whose yaw counts whole turns, and when it was true. */
    public record Sighting(Pose pose, double time) {}

    private record Trial(double turnRate, Returns returns, Alignment alignment) {}

    private final Pose mount;
    private final Returns.Region own;
    private final Mapper mapper = new Mapper(Pose.ORIGIN, Odometry.WHEELS);
    private Sighting last = new Sighting(Pose.ORIGIN, Double.NaN);
    private double speed;
    private double turnRate;

    /** The lidar's pose, and the robot's own body, are in the robot's frame. */
    public ScanOdometer(Pose mount, Returns.Region own) {
        this.mount = mount;
        this.own = own;
    }

    public Optional<Sighting> step(Scan scan) {
        if (scan.size() == 0) {
            return Optional.empty();
        }
        double time = (scan.time(0) + scan.time(scan.size() - 1)) / 2;
        if (mapper.isBlank()) {
            mapper.step(Pose.ORIGIN, straighten(scan, time, 0));
            last = new Sighting(Pose.ORIGIN, time);
            return Optional.empty();
        }
        Trial best = attempt(scan, time, turnRate);
        int coarse = best.alignment.score() < STRAIGHT ? RATE_STEPS : 0;
        for (int i = 1; i <= coarse; i++) {
            best = bestOf(best, scan, time, turnRate, i * RATE_STEP);
        }
        for (int i = 1; i <= REFINEMENTS; i++) {
            best = bestOf(best, scan, time, best.turnRate, RATE_STEP / (1 << i));
        }
        Alignment found = best.alignment;
        if (found.score() < LEAST_SCORE || found.scanCovariance().positionDeviation() > PINNED || time <= last.time) {
            return Optional.empty();
        }
        speed = Odometry.step(last.pose, found.pose()).x() / (time - last.time);
        turnRate = best.turnRate;
        if (Math.abs(turnRate) < SLOW && found.score() > STRAIGHT) {
            mapper.accept(found, best.returns);
        } else {
            mapper.follow(found);
        }
        last = new Sighting(found.pose(), time);
        return Optional.of(last);
    }

    private Trial bestOf(Trial best, Scan scan, double time, double around, double offset) {
        Trial lower = attempt(scan, time, around - offset);
        Trial higher = attempt(scan, time, around + offset);
        Trial other = lower.alignment.score() > higher.alignment.score() ? lower : higher;
        return other.alignment.score() > best.alignment.score() ? other : best;
    }

    private Trial attempt(Scan scan, double time, double rate) {
        Returns returns = straighten(scan, time, rate);
        double seconds = time - last.time;
        return new Trial(
                rate, returns, mapper.match(new Pose(speed * seconds, 0, seconds * (turnRate + rate) / 2), returns));
    }

    private Returns straighten(Scan scan, double time, double rate) {
        return Returns.of(scan, at -> new Pose(speed * (at - time), 0, rate * (at - time)).then(mount), own);
    }
}
