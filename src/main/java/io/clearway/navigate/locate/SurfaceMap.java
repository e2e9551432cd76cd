package io.clearway.navigate.locate;

import io.clearway.core.geometry.Box;
import java.util.Arrays;
import java.util.BitSet;

/**
 * What scans are matched to: short patches of surface, each a point and a normal, and a grid that names the patch nearest
 * to each cell. A patch with no normal is a small thing, such as a chair's leg. It can be refilled without garbage.
 */
public final class SurfaceMap {
    static final int NONE = -1;

    /** Metres. It limits only the look-up, as patches keep their exact places. */
    private static final double FINEST_CELL = 0.05;
    /** 15 MB, or 87 m square at the finest. A larger map gets larger cells. */
    private static final double MAX_CELLS = 3e6;
    /** How many cells from a patch it is still found. */
    private static final int REACH = 5;
    /** Distances are kept squared, in steps of this share of a cell's area, so that the reach fits a byte. */
    private static final int STEPS = 5;

    private static final byte FAR = Byte.MAX_VALUE;
    /** Sightings this near in metres, whose normals' cosine is over {@link #SAME_WAY}, are of one patch. */
    private static final double SAME_PLACE = 0.04;

    private static final double SAME_WAY = 0.7;

    /**
     * How far a map can be trusted.
     *
     * @param position metres by which a whole neighbourhood may be misplaced, which no number of beams averages away
     * @param yaw the same in radians
     * @param normalVariance of a patch's direction, in square radians
     */
    public record Accuracy(double position, double yaw, double normalVariance) {
        public static final Accuracy DRAWN = new Accuracy(0.003, 0.002, 0.001);
        public static final Accuracy SCANNED = new Accuracy(0.005, 0.003, 0.01);

        static Accuracy ofCells(double resolution) {
            return new Accuracy(0.4 * resolution, 0.15 * resolution, 0.015);
        }
    }

    private final Accuracy accuracy;
    private final BitSet free = new BitSet();
    private final BitSet twoSided = new BitSet();
    private final ScorePyramid pyramid = new ScorePyramid();
    private boolean pyramidIsStale;
    private double left;
    private double bottom;
    private double cell = FINEST_CELL;
    private int width;
    private int height;
    private int[] nearest = new int[0];
    private byte[] distances = new byte[0];
    private float[] patches = new float[0];
    private int[] sightings = new int[0];
    private int size;

    public SurfaceMap(Accuracy accuracy) {
        this.accuracy = accuracy;
    }

    /** Forgets everything, and from now on covers {@code area}. */
    public void reset(Box area) {
        double across = Math.max(0, area.width());
        double up = Math.max(0, area.height());
        cell = Math.max(FINEST_CELL, Math.max(Math.sqrt(across * up / MAX_CELLS), 100 * (across + up) / MAX_CELLS));
        left = (across > 0 ? area.minX : 0) - (REACH + 1) * cell;
        bottom = (up > 0 ? area.minY : 0) - (REACH + 1) * cell;
        width = (int) (across / cell) + 2 * REACH + 3;
        height = (int) (up / cell) + 2 * REACH + 3;
        if (nearest.length < width * height) {
            nearest = new int[Math.max(width * height, nearest.length * 5 / 4)];
            distances = new byte[nearest.length];
        }
        Arrays.fill(distances, 0, width * height, FAR);
        free.clear();
        twoSided.clear();
        size = 0;
        pyramidIsStale = true;
    }

    /** Adds a patch that is seen only from where its normal points, or from both sides. One off the area is dropped. */
    void add(double x, double y, double normalX, double normalY, boolean bothSides) {
        double u = (x - left) / cell - 0.5;
        double v = (y - bottom) / cell - 0.5;
        if (!(u >= REACH && v >= REACH && u < width - REACH - 1 && v < height - REACH - 1)) {
            return;
        }
        if (size == sightings.length) {
            sightings = Arrays.copyOf(sightings, 2 * size + 1024);
            patches = Arrays.copyOf(patches, 4 * sightings.length);
        }
        put(size, x, y, normalX, normalY);
        sightings[size] = 1;
        twoSided.set(size, bothSides);
        for (int row = (int) v - REACH + 1; row <= (int) v + REACH; row++) {
            for (int column = (int) u - REACH + 1; column <= (int) u + REACH; column++) {
                int distance = (int) (STEPS * ((column - u) * (column - u) + (row - v) * (row - v)));
                int at = row * width + column;
                if (distance < distances[at]) {
                    distances[at] = (byte) distance;
                    nearest[at] = size;
                }
            }
        }
        size++;
        pyramidIsStale = true;
    }

    /** Averages a measured patch into the one that is there, or else adds it. */
    public void sight(double x, double y, double normalX, double normalY) {
        int patch = patchAt(column(x), row(y));
        if (patch != NONE && squaredDistance(patch, x, y) < SAME_PLACE * SAME_PLACE) {
            boolean small = normalX == 0 && normalY == 0;
            if (small || normalX * normalX(patch) + normalY * normalY(patch) > SAME_WAY) {
                if (small == isSmall(patch)) {
                    average(patch, x, y, normalX, normalY);
                }
                return;
            }
            if (isSmall(patch)) {
                put(patch, x, y, normalX, normalY);
                sightings[patch] = 1;
                return;
            }
        }
        add(x, y, normalX, normalY, false);
    }

    private void average(int patch, double x, double y, double normalX, double normalY) {
        double share = 1.0 / ++sightings[patch];
        double meanX = normalX(patch) + share * (normalX - normalX(patch));
        double meanY = normalY(patch) + share * (normalY - normalY(patch));
        double length = Math.max(Math.sqrt(meanX * meanX + meanY * meanY), Double.MIN_NORMAL);
        put(
                patch,
                x(patch) + share * (x - x(patch)),
                y(patch) + share * (y - y(patch)),
                meanX / length,
                meanY / length);
    }

    /** Places are kept from the grid's corner, so that floats do for a map far from its origin. */
    private void put(int patch, double x, double y, double normalX, double normalY) {
        patches[4 * patch] = (float) (x - left);
        patches[4 * patch + 1] = (float) (y - bottom);
        patches[4 * patch + 2] = (float) normalX;
        patches[4 * patch + 3] = (float) normalY;
    }

    /** The nearest patch in reach that a beam from (fromX, fromY) could have ended on, or {@link #NONE}. */
    int match(double x, double y, double fromX, double fromY) {
        int patch = facing(x, y, fromX, fromY);
        if (patch != NONE || patchAt(column(x), row(y)) == NONE) {
            return patch;
        }
        // The point is nearer to the back of a thin wall, so its front is a little way back along the beam.
        double back = 2 * cell / Math.sqrt((x - fromX) * (x - fromX) + (y - fromY) * (y - fromY));
        return facing(x + back * (fromX - x), y + back * (fromY - y), fromX, fromY);
    }

    private int facing(double x, double y, double fromX, double fromY) {
        int column = column(x - cell / 2);
        int row = row(y - cell / 2);
        int best = NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int corner = 0; corner < 4; corner++) {
            int patch = patchAt(column + (corner & 1), row + (corner >> 1));
            if (patch != NONE && patch != best) {
                double distance = squaredDistance(patch, x, y);
                if (distance < least && (height(patch, fromX, fromY) >= 0 || twoSided.get(patch))) {
                    least = distance;
                    best = patch;
                }
            }
        }
        return best;
    }

    int patchAt(int column, int row) {
        return column < 0 || row < 0 || column >= width || row >= height || distances[row * width + column] == FAR
                ? NONE
                : nearest[row * width + column];
    }

    /** From a cell's centre to the nearest patch, in 1/{@link #STEPS} of a cell's area; at most 127. */
    int squaredSteps(int column, int row) {
        return distances[row * width + column];
    }

    static double squaredCells(int squaredSteps) {
        return squaredSteps == FAR ? Double.POSITIVE_INFINITY : (double) squaredSteps / STEPS;
    }

    double squaredDistance(int patch, double x, double y) {
        return (x - x(patch)) * (x - x(patch)) + (y - y(patch)) * (y - y(patch));
    }

    /** How far a point is in front of a patch's line. */
    double height(int patch, double x, double y) {
        return normalX(patch) * (x - x(patch)) + normalY(patch) * (y - y(patch));
    }

    boolean isSmall(int patch) {
        return patches[4 * patch + 2] == 0 && patches[4 * patch + 3] == 0;
    }

    double x(int patch) {
        return left + patches[4 * patch];
    }

    double y(int patch) {
        return bottom + patches[4 * patch + 1];
    }

    double normalX(int patch) {
        return patches[4 * patch + 2];
    }

    double normalY(int patch) {
        return patches[4 * patch + 3];
    }

    /** The cells in which a robot may stand, by {@code row * columns() + column}. */
    BitSet free() {
        return free;
    }

    ScorePyramid pyramid() {
        if (pyramidIsStale) {
            pyramid.fill(this);
            pyramidIsStale = false;
        }
        return pyramid;
    }

    int column(double x) {
        return (int) Math.floor((x - left) / cell);
    }

    int row(double y) {
        return (int) Math.floor((y - bottom) / cell);
    }

    double centreX(int column) {
        return left + (column + 0.5) * cell;
    }

    double centreY(int row) {
        return bottom + (row + 0.5) * cell;
    }

    int columns() {
        return width;
    }

    int rows() {
        return height;
    }

    double cell() {
        return cell;
    }

    Accuracy accuracy() {
        return accuracy;
    }

    public boolean isEmpty() {
        return size == 0;
    }
}
