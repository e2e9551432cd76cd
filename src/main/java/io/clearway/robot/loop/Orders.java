package io.clearway.robot.loop;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Sensed;
import io.clearway.core.motion.SpeedCaps;
import io.clearway.navigate.control.MovingObstacle;
import org.jspecify.annotations.Nullable;

/**
 * What the supervisor wants of the control loop. Never changed once it is handed over.
 *
 * @param reserve the metres beyond the margin that the route has room for, and that the robot keeps
 * @param hold brake, but keep the route
 * @param jumps the relocalisations that the route takes account of
 * @param territory the regions to stay inside, which have this version; null in 3-D, where there are no fleets
 * @param sensed null for a robot without a lidar
 */
@SuppressWarnings("ArrayRecordComponent") // Arrays, because the control thread cannot make an iterator.
public record Orders(
        double issuedAt,
        World world,
        SpeedCaps caps,
        @Nullable Route route,
        double reserve,
        boolean hold,
        int jumps,
        Polygon @Nullable [] territory,
        long version,
        double routeLimit,
        MovingObstacle[] peers,
        @Nullable Sensed sensed) {
    /** These orders with what a lidar shows. */
    public Orders seeing(World seen, double limit, MovingObstacle[] moving, Sensed news) {
        return new Orders(issuedAt, seen, caps, route, reserve, hold, jumps, territory, version, limit, moving, news);
    }
}
