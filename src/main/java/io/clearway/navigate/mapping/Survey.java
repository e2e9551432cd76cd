package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.navigate.locate.OccupancyGrid.Cell;
import io.clearway.navigate.locate.Returns;
import java.util.Arrays;
import java.util.List;

/** The key scans at their poses, as they stood at one time. Immutable, so any thread may draw the map from it. */
public final class Survey {
    /** Metres a cell, as most ROS maps have. */
    public static final double RESOLUTION = 0.05;
    /** Metres of unknown around the map. */
    private static final double BORDER = 0.25;
    /** A beam that ends in a cell outweighs this many that cross it: walls are grazed often, and people move on. */
    private static final int HIT = 3;
    /** Cells before its end in which a beam clears nothing, as its range has noise. */
    private static final double SPARED = 1.5;
    /** Metres up to which neighbouring returns are taken for one surface, and the wedge before them for free. */
    private static final double JOINED = 0.25;

    private static final short UNSEEN = Short.MIN_VALUE;

    private final List<KeyScan> keys;
    private final List<Pose> poses;

    Survey(List<KeyScan> keys, List<Pose> poses) {
        this.keys = keys;
        this.poses = poses;
    }

    public boolean isEmpty() {
        return keys.stream().allMatch(key -> key.returns().tooFew());
    }

    /** Whether it holds more than can be seen from one spot. */
    public boolean hasGrown() {
        return keys.size() > 1;
    }

    /** The area that the map covers. */
    public Box extent() {
        Box box = keys.isEmpty() ? new Box().include(0, 0, 0) : new Box();
        for (int key = 0; key < keys.size(); key++) {
            keys.get(key).extend(box, poses.get(key));
        }
        return box.grow(BORDER);
    }

    public OccupancyGrid draw(double resolution) {
        Box box = extent();
        if (box.width() * box.height() > OccupancyGrid.MAX_CELLS * resolution * resolution) {
            throw new Failure(Text.format(
                    "a map of %.0f by %.0f m is too large at %s m a cell; choose a coarser resolution",
                    box.width(), box.height(), resolution));
        }
        Pose origin = new Pose(
                Math.floor(box.minX / resolution) * resolution, Math.floor(box.minY / resolution) * resolution, 0);
        OccupancyGrid grid = new OccupancyGrid(
                origin, resolution, (int) (box.width() / resolution) + 2, (int) (box.height() / resolution) + 2);
        Votes votes = new Votes(grid);
        for (int key = 0; key < keys.size(); key++) {
            votes.cast(keys.get(key).returns(), origin.inverse().then(poses.get(key)));
        }
        votes.count();
        return grid;
    }

    /** For each cell, the beams that ended in it against those that crossed it. Places are in cells. */
    private static final class Votes {
        private final OccupancyGrid grid;
        private final short[] balance;

        Votes(OccupancyGrid grid) {
            this.grid = grid;
            balance = new short[grid.width() * grid.height()];
            Arrays.fill(balance, UNSEEN);
        }

        void cast(Returns returns, Pose pose) {
            Pose lidar = inCells(pose, returns.lidar().x(), returns.lidar().y());
            Pose last = lidar;
            for (int i = 0; i < returns.size(); i++) {
                Pose end = inCells(pose, returns.x(i), returns.y(i));
                double gap = end.distanceTo(last);
                int beams = i > 0 && gap * grid.resolution() < JOINED ? (int) Math.ceil(gap) : 1;
                for (int beam = 1; beam < beams; beam++) {
                    cross(lidar, last.toward(end, (double) beam / beams), 0);
                }
                cross(lidar, end, -1);
                vote(end.x(), end.y(), HIT);
                last = end;
            }
        }

        private Pose inCells(Pose pose, double x, double y) {
            Pose place = pose.then(new Pose(x, y, 0));
            return new Pose(place.x() / grid.resolution(), place.y() / grid.resolution(), 0);
        }

        /** A weight of 0 only marks cells as seen: no real beam went there. */
        private void cross(Pose from, Pose to, int weight) {
            double length = from.distanceTo(to);
            double dx = (to.x() - from.x()) / length;
            double dy = (to.y() - from.y()) / length;
            for (int along = 0; along < length; along++) {
                vote(from.x() + along * dx, from.y() + along * dy, along < length - SPARED ? weight : 0);
            }
        }

        private void vote(double column, double row, int weight) {
            int at = ((int) row) * grid.width() + (int) column;
            int before = balance[at] == UNSEEN ? 0 : balance[at];
            balance[at] = (short) Math.max(UNSEEN + 1, Math.min(Short.MAX_VALUE, before + weight));
        }

        void count() {
            for (int at = 0; at < balance.length; at++) {
                if (balance[at] != UNSEEN) {
                    grid.set(at % grid.width(), at / grid.width(), balance[at] > 0 ? Cell.OCCUPIED : Cell.FREE);
                }
            }
        }
    }
}
