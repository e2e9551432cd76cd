package io.clearway.robot.place;

import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.navigate.locate.ShapeSurfaces;
import io.clearway.navigate.locate.SurfaceMap;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * What a host gives a robot that finds its own place.
 *
 * @param matcher runs one job at a time, off the control thread
 * @param surfaces what the lidar is expected to see of the robot's world
 * @param remembered where the robot last stood, which it checks before it trusts it
 */
public record PlaceAids(Executor matcher, Function<World, SurfaceMap> surfaces, Optional<Pose> remembered) {
    /** For a virtual clock, on which matching takes no time. */
    public static final PlaceAids IMMEDIATE = new PlaceAids(Runnable::run, ShapeSurfaces::of, Optional.empty());
}
