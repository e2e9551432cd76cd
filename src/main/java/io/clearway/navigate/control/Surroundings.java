package io.clearway.navigate.control;

import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Sensed;
import io.clearway.core.motion.SpeedCaps;
import org.jspecify.annotations.Nullable;

/** What one step must respect. The caller keeps one and updates it between steps. */
public final class Surroundings {
    private static final MovingObstacle[] NOBODY = {};

    public World world;
    /** How far the body may be from where it is thought to be; it is added to the margin. */
    public double uncertainty;
    /** The part of the robot's reserve that this route has room for. It is added to the margin from obstacles. */
    public double reserve;
    /** Seconds by which the robot may be further along its way than it is thought to be. */
    public double timingDoubt;
    /** The motors' time constant, which the wheel commands make up for. */
    public double motorLag;
    /** The share of the route's speed to drive at. */
    public double pace = 1;
    /** Slow zones, and any other cap on the speed. */
    public SpeedCaps caps = SpeedCaps.NONE;
    /** In a fleet, the regions that the body must stay inside. */
    public Polygon @Nullable [] territory;
    /** The route time at which the reference must come to rest, because the territory ends. */
    public double routeLimit = Double.POSITIVE_INFINITY;

    public MovingObstacle[] peers = NOBODY;
    /** With a lidar, the ground that was seen free and the things that move. */
    public @Nullable Sensed sensed;
    /** The time on the clock that the peers' trajectories use. */
    public double now;

    public Surroundings(World world) {
        this.world = world;
    }
}
