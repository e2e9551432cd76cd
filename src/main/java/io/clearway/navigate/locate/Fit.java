package io.clearway.navigate.locate;

import io.clearway.core.geometry.Pose;

/**
 * What a scan says for and against a pose. Returns that are neither on the map nor behind it may be clutter.
 *
 * @param hits the share of the returns that lie on a surface
 * @param through the share whose beams passed through a wall, which clutter cannot explain
 */
public record Fit(double hits, double through) {
    private static final int POINTS = 120;
    /** A return within this many cells of a surface is on it. */
    private static final double ON_SURFACE = 2;
    /** A beam must end this many cells behind a wall to have passed through it. */
    private static final double BEHIND = 4;
    /** And it must cross within this many cells of a patch's middle. */
    private static final double CROSSING = 0.6;
    /** Out of a patch's reach, a beam can go on for this many cells without meeting one. */
    private static final double STRIDE = 3;

    public static Fit of(SurfaceMap map, Returns returns, Pose pose) {
        Returns points = returns.atMost(POINTS);
        Pose lidar = pose.then(new Pose(points.lidar().x(), points.lidar().y(), 0));
        double cos = Math.cos(pose.yaw());
        double sin = Math.sin(pose.yaw());
        double near = ON_SURFACE * map.cell();
        double hits = 0;
        double through = 0;
        for (int i = 0; i < points.size(); i++) {
            double x = pose.x() + cos * points.x(i) - sin * points.y(i);
            double y = pose.y() + sin * points.x(i) + cos * points.y(i);
            int patch = map.match(x, y, lidar.x(), lidar.y());
            if (patch != SurfaceMap.NONE && map.squaredDistance(patch, x, y) <= near * near) {
                hits++;
            } else if (crossesWall(map, lidar.x(), lidar.y(), x, y)) {
                through++;
            }
        }
        return new Fit(hits / Math.max(1, points.size()), through / Math.max(1, points.size()));
    }

    private static boolean crossesWall(SurfaceMap map, double fromX, double fromY, double toX, double toY) {
        double dx = toX - fromX;
        double dy = toY - fromY;
        double cell = map.cell();
        double step = cell / Math.sqrt(dx * dx + dy * dy);
        double share = 0;
        while (share < 1) {
            int patch = map.patchAt(map.column(fromX + share * dx), map.row(fromY + share * dy));
            if (patch != SurfaceMap.NONE) {
                double before = map.height(patch, fromX, fromY);
                double after = map.height(patch, toX, toY);
                if (before * after < 0 && Math.abs(after) > BEHIND * cell) {
                    double at = before / (before - after);
                    if (map.squaredDistance(patch, fromX + at * dx, fromY + at * dy)
                            < CROSSING * CROSSING * cell * cell) {
                        return true;
                    }
                }
            }
            share += patch == SurfaceMap.NONE ? STRIDE * step : step;
        }
        return false;
    }

    /** The share of the scan that the pose leaves unexplained, with beams through walls counted twice. */
    public double misfit() {
        return 1 - hits + through;
    }
}
