package io.clearway.navigate.route;

import io.clearway.core.motion.Route;

/** A route, or the reason that there is none. */
public sealed interface RouteResult {
    record Found(Route route) implements RouteResult {}

    record NoWay(String reason) implements RouteResult {}
}
