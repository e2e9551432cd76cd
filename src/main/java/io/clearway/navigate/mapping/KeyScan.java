package io.clearway.navigate.mapping;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.LineFit;
import io.clearway.navigate.locate.Returns;
import io.clearway.navigate.locate.SurfaceMap;
import java.util.Arrays;

/** A scan that is part of the map, with the surface that each return lies on. Immutable. */
final class KeyScan {
    /** Metres within which returns are neighbours on one surface. */
    private static final double NEIGHBOURS = 0.16;
    /** Metres up to which the very next return is a neighbour too, as on a far wall seen at a slant. */
    private static final double NEXT_RETURN = 0.7;
    /** Neighbours are a line if their variance across is under this share of that along, and under the second figure. */
    private static final double SLENDER = 0.1;

    private static final double ROUGHNESS = 0.025 * 0.025;

    private final Returns returns;
    /** For each return on a surface: x, y and the normal toward the lidar, which is zero on a small thing. */
    private final float[] patches;

    KeyScan(Returns returns) {
        this.returns = returns;
        float[] found = new float[4 * returns.size()];
        int end = 0;
        for (int i = 0; i < returns.size(); i++) {
            int first = lastNeighbour(i, -1);
            int last = lastNeighbour(i, 1);
            LineFit line = new LineFit();
            for (int j = first; j <= last; j++) {
                line.add(returns.x(j) - returns.x(i), returns.y(j) - returns.y(i), 1);
            }
            boolean straight =
                    last - first >= 2 && line.varianceAcross() < Math.min(ROUGHNESS, SLENDER * line.varianceAlong());
            if (straight || isClose(i, i - 1, NEIGHBOURS) || isClose(i, i + 1, NEIGHBOURS)) {
                Point normal = line.normal();
                double facing = normal.x() * (returns.lidar().x() - returns.x(i))
                        + normal.y() * (returns.lidar().y() - returns.y(i));
                double sign = straight ? Math.signum(facing) : 0;
                found[end++] = (float) returns.x(i);
                found[end++] = (float) returns.y(i);
                found[end++] = (float) (sign * normal.x());
                found[end++] = (float) (sign * normal.y());
            }
        }
        patches = Arrays.copyOf(found, end);
    }

    private int lastNeighbour(int of, int direction) {
        int last = of;
        while (isClose(of, last + direction, NEIGHBOURS)) {
            last += direction;
        }
        boolean sparse = !isClose(of, of - 1, NEIGHBOURS / 2) && !isClose(of, of + 1, NEIGHBOURS / 2);
        return last == of && sparse && isClose(of, of + direction, NEXT_RETURN) ? of + direction : last;
    }

    private boolean isClose(int a, int b, double limit) {
        if (b < 0 || b >= returns.size()) {
            return false;
        }
        double dx = returns.x(a) - returns.x(b);
        double dy = returns.y(a) - returns.y(b);
        return dx * dx + dy * dy <= limit * limit;
    }

    Returns returns() {
        return returns;
    }

    void addTo(SurfaceMap map, Pose pose) {
        double cos = Math.cos(pose.yaw());
        double sin = Math.sin(pose.yaw());
        for (int i = 0; i < patches.length; i += 4) {
            map.sight(
                    pose.x() + cos * patches[i] - sin * patches[i + 1],
                    pose.y() + sin * patches[i] + cos * patches[i + 1],
                    cos * patches[i + 2] - sin * patches[i + 3],
                    sin * patches[i + 2] + cos * patches[i + 3]);
        }
    }

    /** Grows a box around the robot and the returns. */
    void extend(Box box, Pose pose) {
        double cos = Math.cos(pose.yaw());
        double sin = Math.sin(pose.yaw());
        box.include(pose.x(), pose.y(), 0);
        for (int i = 0; i < returns.size(); i++) {
            box.include(
                    pose.x() + cos * returns.x(i) - sin * returns.y(i),
                    pose.y() + sin * returns.x(i) + cos * returns.y(i),
                    0);
        }
    }
}
