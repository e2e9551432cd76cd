package io.clearway.navigate.locate;

import static io.clearway.navigate.locate.ScorePyramid.FULL;
import static io.clearway.navigate.locate.ScorePyramid.TOP;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One search for the poses at which a scan fits a map, by branch and bound. It misses none on its lattice. */
public final class PlaceSearch {
    /** More returns tell places apart no better, and cost in proportion. */
    private static final int POINTS = 72;

    private static final double POINT_SPACING = 0.15;
    /** Peaks nearer than this, in metres and radians, are one place. */
    private static final double SAME_PLACE = 0.45;

    private static final double SAME_HEADING = 0.3;
    /** The heading's step moves a return by one cell, at the range that this share of them is within. */
    private static final double RANGE_QUANTILE = 0.8;

    /** A pose with its score, which is from 0 to 1, less the pull of the window. */
    public record Peak(Pose pose, double score) {}

    /**
     * Where to look.
     *
     * @param reach metres each way in x and y
     * @param turn radians each way
     * @param pull the score that a pose forfeits at the full reach, and again at the full turn
     */
    public record Window(Pose centre, double reach, double turn, double pull) {}

    /**
     * Which peaks to return.
     *
     * @param least the lowest score
     * @param behind how far below the best one's score
     * @param most how many
     */
    public record Wanted(double least, double behind, int most) {}

    private final SurfaceMap map;
    private final ScorePyramid pyramid;
    private final Returns points;
    private final double yawStep;
    private final List<Peak> peaks = new ArrayList<>();
    private final int[] columns;
    private final int[] rows;
    private final long[][] children = new long[TOP + 1][4];
    private Window window = new Window(Pose.ORIGIN, 0, 0, 0);
    private Wanted wanted = new Wanted(0, 0, 1);
    private boolean onlyFree;
    private int span;
    private double yaw;
    private double threshold;

    public PlaceSearch(SurfaceMap map, Returns returns) {
        this.map = map;
        pyramid = map.pyramid();
        Returns spaced = returns.spacedBy(POINT_SPACING);
        points = (spaced.size() < POINTS / 2 ? returns : spaced).atMost(POINTS);
        columns = new int[points.size()];
        rows = new int[points.size()];
        double[] ranges = new double[points.size()];
        Arrays.setAll(ranges, i -> Math.sqrt(points.x(i) * points.x(i) + points.y(i) * points.y(i)));
        Arrays.sort(ranges);
        double range = ranges.length == 0 ? 0 : ranges[(int) (RANGE_QUANTILE * ranges.length)];
        yawStep = pyramid.cell / State.clamp(range, 20 * pyramid.cell, 100 * pyramid.cell);
    }

    public static boolean samePlace(Pose a, Pose b) {
        return Math.abs(a.x() - b.x()) < SAME_PLACE
                && Math.abs(a.y() - b.y()) < SAME_PLACE
                && Math.abs(State.wrap(a.yaw() - b.yaw())) < SAME_HEADING;
    }

    public double scoreAt(Pose pose) {
        project(pose);
        return sum(0, 0, 0, 0) / (double) (FULL * Math.max(1, points.size()));
    }

    /** The peaks in all of the map's free space, best first. */
    List<Peak> everywhere(Wanted which) {
        onlyFree = true;
        Pose middle = new Pose(map.centreX(map.columns() / 2), map.centreY(map.rows() / 2), 0);
        return search(new Window(middle, Math.max(map.columns(), map.rows()) * map.cell() / 2, Math.PI, 0), which);
    }

    /** The peaks in a window, best first. */
    public List<Peak> within(Window where, Wanted which) {
        onlyFree = false;
        return search(where, which);
    }

    private List<Peak> search(Window where, Wanted which) {
        window = where;
        wanted = which;
        threshold = which.least;
        span = (int) Math.ceil(where.reach / pyramid.cell);
        peaks.clear();
        if (points.tooFew()) {
            return List.of();
        }
        int level = Math.min(TOP, Integer.SIZE - Integer.numberOfLeadingZeros(span));
        int side = ((2 * span) >> level) + 1;
        int[] blocks = IntStream.range(0, side * side)
                .filter(block -> mayStand(level, ((block % side) << level) - span, ((block / side) << level) - span))
                .toArray();
        int turns = (int) Math.ceil(Math.min(where.turn, Math.PI) / yawStep);
        // The most promising headings go first, so that the threshold rises early.
        LongStream.Builder headings = LongStream.builder();
        for (int turn = -turns; turn <= turns; turn++) {
            face(turn);
            double best = 0;
            for (int block : blocks) {
                best = Math.max(best, bound(level, ((block % side) << level) - span, ((block / side) << level) - span));
            }
            headings.add(ranked(best, turn + turns));
        }
        for (long heading : headings.build().sorted().toArray()) {
            if (scoreOf(heading) > threshold) {
                face((int) heading - turns);
                for (int block : blocks) {
                    int x = ((block % side) << level) - span;
                    int y = ((block / side) << level) - span;
                    descend(level, x, y, bound(level, x, y));
                }
            }
        }
        return List.copyOf(peaks);
    }

    /** Sorts by falling score, and carries an index in its low half. */
    private static long ranked(double score, int index) {
        return (long) -Float.floatToIntBits((float) Math.max(0, score)) << Integer.SIZE | index;
    }

    private static double scoreOf(long ranked) {
        return Float.intBitsToFloat((int) -(ranked >> Integer.SIZE));
    }

    private void descend(int level, int x, int y, double score) {
        if (score <= threshold) {
            return;
        }
        if (level == 0) {
            if (mayStand(0, x, y)) {
                Pose centre = window.centre;
                keep(new Peak(new Pose(centre.x() + x * pyramid.cell, centre.y() + y * pyramid.cell, yaw), score));
            }
            return;
        }
        int half = 1 << (level - 1);
        long[] four = children[level];
        for (int child = 0; child < 4; child++) {
            four[child] = ranked(bound(level - 1, x + (child & 1) * half, y + (child >> 1) * half), child);
        }
        Arrays.sort(four);
        for (long child : four) {
            descend(level - 1, x + ((int) child & 1) * half, y + ((int) child >> 1) * half, scoreOf(child));
        }
    }

    private void keep(Peak peak) {
        for (Peak other : peaks) {
            if (other.score >= peak.score && samePlace(other.pose, peak.pose)) {
                return;
            }
        }
        peaks.removeIf(other -> samePlace(other.pose, peak.pose));
        peaks.add(peak);
        peaks.sort(Comparator.comparingDouble(Peak::score).reversed());
        threshold = Math.max(threshold, peaks.get(0).score - wanted.behind);
        peaks.removeIf(other -> other.score < peaks.get(0).score - wanted.behind);
        if (peaks.size() > wanted.most) {
            peaks.remove(wanted.most);
        }
        if (peaks.size() == wanted.most) {
            threshold = Math.max(threshold, peaks.get(wanted.most - 1).score);
        }
    }

    private boolean mayStand(int level, int x, int y) {
        if (!onlyFree) {
            return true;
        }
        BitSet free = map.free();
        int column = map.column(window.centre.x()) + 2 * x - 1;
        int row = map.row(window.centre.y()) + 2 * y - 1;
        int size = (2 << level) + 1;
        for (int r = Math.max(0, row); r < Math.min(map.rows(), row + size); r++) {
            for (int c = Math.max(0, column); c < Math.min(map.columns(), column + size); c++) {
                if (free.get(r * map.columns() + c)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void face(int turn) {
        yaw = window.centre.yaw() + turn * yawStep;
        project(new Pose(window.centre.x(), window.centre.y(), yaw));
    }

    private void project(Pose pose) {
        double cos = Math.cos(pose.yaw());
        double sin = Math.sin(pose.yaw());
        for (int i = 0; i < columns.length; i++) {
            columns[i] =
                    (int) Math.floor((pose.x() + cos * points.x(i) - sin * points.y(i) - pyramid.left) / pyramid.cell);
            rows[i] = (int)
                    Math.floor((pose.y() + sin * points.x(i) + cos * points.y(i) - pyramid.bottom) / pyramid.cell);
        }
    }

    /** No pose in the block of this level that starts (x, y) cells from the centre scores more. */
    private double bound(int level, int x, int y) {
        if (x > span || y > span) {
            return 0;
        }
        double forfeit = 0;
        if (window.pull > 0) {
            int last = (1 << level) - 1;
            int dx = Math.max(0, Math.max(x, -x - last));
            int dy = Math.max(0, Math.max(y, -y - last));
            forfeit = window.pull
                    * (Math.sqrt(dx * dx + dy * dy) / span + Math.abs(yaw - window.centre.yaw()) / window.turn);
        }
        double full = FULL * columns.length;
        return sum(level, x, y, (int) ((threshold + forfeit) * full)) / full - forfeit;
    }

    /** The returns' scores added up, or 0 as soon as they cannot reach {@code needed}. */
    private int sum(int level, int x, int y, int needed) {
        byte[] scores = pyramid.levels[level];
        int width = pyramid.width;
        int height = pyramid.height;
        int possible = FULL * columns.length;
        for (int i = 0; i < columns.length && possible >= needed; i++) {
            int column = columns[i] + x;
            int row = rows[i] + y;
            possible -= column >= 0 && row >= 0 && column < width && row < height
                    ? FULL - scores[row * width + column]
                    : FULL;
        }
        return possible >= needed ? possible : 0;
    }
}
