package io.clearway.navigate.route;

import java.util.List;
import java.util.Optional;

/** What the search is after: an estimate of the time to get there, and the last moves that end there exactly. */
interface Target {
    /** Seconds still needed from a pose, or infinity if it is cut off. */
    double estimate(Node node);

    /** The same target, for a search that keeps near a way that is known to work. */
    default Target along(TimedPath way) {
        return this;
    }

    /** The same target, but not by the way on which a search got stuck; empty if there is no other way. */
    default Optional<Target> avoiding(Node stuck) {
        return Optional.empty();
    }

    /** Nodes that end the route and that follow from this one, if any. */
    List<Node> finish(Node node);
}
