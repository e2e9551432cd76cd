package io.clearway.navigate.sense;

import static io.clearway.core.scan.LidarSettings.FULL_TURN;

import io.clearway.core.geometry.Angles;
import io.clearway.core.scan.Scan;
import java.util.Arrays;

/** How far one scan saw in each direction, for asking whether it saw through a place. */
final class Panorama {
    /** Sectors are a little wider than beams are apart, so that a turning robot leaves none empty. */
    private static final double SECTORS_PER_BEAM = 0.9;

    private static final int FEWEST_SECTORS = 16;

    // For each sector: the shortest view in it, which is 0 if nothing is known, and where that beam began.
    private final float[] depths = new float[Scan.MAX_BEAMS];
    private final double[] fromX = new double[Scan.MAX_BEAMS];
    private final double[] fromY = new double[Scan.MAX_BEAMS];
    /** Whether that view ended on a surface, and not at the end of the range. */
    private final boolean[] stopped = new boolean[Scan.MAX_BEAMS];

    private int sectors = FEWEST_SECTORS;
    private double centreX;
    private double centreY;
    private double time = Double.NEGATIVE_INFINITY;
    // Of the place last aimed at.
    private int sector;
    private double distance;

    void fill(Returns returns, double fov) {
        int middle = returns.size() / 2;
        centreX = returns.fromX[middle];
        centreY = returns.fromY[middle];
        time = returns.time();
        int beams = returns.count(Returns.Kind.HIT) + returns.count(Returns.Kind.EMPTY);
        sectors = (int) Math.max(FEWEST_SECTORS, Math.min(Scan.MAX_BEAMS, SECTORS_PER_BEAM * beams * FULL_TURN / fov));
        Arrays.fill(depths, 0, sectors, 0);
        Arrays.fill(stopped, 0, sectors, false);
        Arrays.fill(fromX, 0, sectors, centreX);
        Arrays.fill(fromY, 0, sectors, centreY);
        for (int beam = 0; beam < returns.size(); beam++) {
            double depth = returns.freeRange(beam);
            if (depth > 0) {
                int at = sectorOf(returns.bearings[beam]);
                if (depths[at] == 0 || depth < depths[at]) {
                    depths[at] = (float) depth;
                    stopped[at] = returns.hit(beam);
                    fromX[at] = returns.fromX[beam];
                    fromY[at] = returns.fromY[beam];
                }
            }
        }
    }

    double time() {
        return time;
    }

    void forget() {
        time = Double.NEGATIVE_INFINITY;
    }

    /** Turns to a place, for the questions below, and returns its distance. */
    double aimAt(double x, double y) {
        // The lidar moved during the scan, so the direction is taken again from where it was for that sector.
        int rough = sectorOf(Angles.of(x - centreX, y - centreY));
        double dx = x - fromX[rough];
        double dy = y - fromY[rough];
        sector = sectorOf(Angles.of(dx, dy));
        distance = Math.sqrt(dx * dx + dy * dy);
        return distance;
    }

    /** How far beyond the place the beams on both sides of it all went. It is negative if the place was hidden. */
    double seenBeyond() {
        return Math.min(depths[sector], Math.min(depths[beside(-1)], depths[beside(1)])) - distance;
    }

    /** How far the place lay behind a surface that stopped all those beams, or 0 if none did. */
    double hiddenBy() {
        return stopped[sector] && stopped[beside(-1)] && stopped[beside(1)]
                ? distance - Math.max(depths[sector], Math.max(depths[beside(-1)], depths[beside(1)]))
                : 0;
    }

    /** The width of a sector at the place. */
    double spacing() {
        return distance * FULL_TURN / sectors;
    }

    double originX() {
        return fromX[sector];
    }

    double originY() {
        return fromY[sector];
    }

    private int beside(int side) {
        int at = sector + side;
        return at < 0 ? sectors - 1 : at == sectors ? 0 : at;
    }

    private int sectorOf(double angle) {
        double turns = angle / FULL_TURN;
        return Math.min(sectors - 1, (int) ((turns - Math.floor(turns)) * sectors));
    }
}
