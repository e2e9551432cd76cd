package io.clearway.navigate.sense;

import io.clearway.core.geometry.Convex;
import io.clearway.core.motion.Mover;
import java.util.List;

/** What the newest scan showed, for drawing and recording. */
public interface Sight {
    /** The scan's points in the world. The next scan overwrites them. */
    Returns returns();

    List<Mover> movers();

    /** The still things that are remembered and are not on the map. The list is made on each call. */
    List<Convex> obstacles();
}
