package io.clearway.navigate.route;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Proximity;
import java.util.List;

/** Any pose outside some regions, as the search's target. */
final class RefugeTarget implements Target {
    /** Metres. Only the sign of the distance matters. */
    private static final double TOUCH_RANGE = 1e-6;

    private final World regions;
    private final Proximity proximity;

    RefugeTarget(Body body, World regions) {
        this.regions = regions;
        proximity = new Proximity(body);
    }

    @Override
    public double estimate(Node node) {
        return 0;
    }

    @Override
    public List<Node> finish(Node node) {
        return proximity.clearance(regions, node.state, TOUCH_RANGE) > 0 ? List.of(node) : List.of();
    }
}
