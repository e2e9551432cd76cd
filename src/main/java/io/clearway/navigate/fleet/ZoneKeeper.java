package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import java.util.ArrayList;
import java.util.List;

/** Keeps a robot's zone so far ahead of its claims that distant peers need never be asked to hurry. */
final class ZoneKeeper {
    /** Seconds in which a peer acknowledges a zone unasked: its slowest rate of messages, and a round trip. */
    private static final double ANSWERED_WITHIN = 1.5;
    /** Seconds for which a new zone lasts. Every robot must acknowledge each, but a large one has more neighbours. */
    private static final double LASTS = 6;
    /** Seconds between the points of a route that shape a zone. */
    private static final double STEP = 0.5;
    /** In body radii: how far a claim reaches from the route, beyond the margin. */
    private static final double CLAIM_REACH = 1.8;
    /** Seconds of cruising to every side: of a route, for changes to it; and of a robot at rest, for setting off. */
    private static final double BESIDE_ROUTE = 0.7;

    private static final double AROUND_REST = 2.5;
    /** Seconds without a route after which the robot is not just between two. */
    private static final double SETTLING = 3;

    private final Member member;
    private final RobotSpec spec;
    private double droveAt = Double.NEGATIVE_INFINITY;
    private boolean aroundRest;

    ZoneKeeper(Member member, RobotSpec spec) {
        this.member = member;
        this.spec = spec;
    }

    /** @param claimed the route seconds ahead of the clock that claims cover */
    void follow(Route route, double clock, double claimed, double margin, double now) {
        droveAt = now;
        double needed = claimed + ANSWERED_WITHIN;
        if (!holds(points(route, clock, needed), margin)) {
            set(points(route, clock, needed + LASTS), margin, BESIDE_ROUTE);
            aroundRest = false;
        }
    }

    void rest(Pose here, double margin, double now) {
        if (!holds(List.of(here), margin) || (!aroundRest && now - droveAt > SETTLING)) {
            set(List.of(here), margin, AROUND_REST);
            aroundRest = true;
        }
    }

    private static List<Pose> points(Route route, double clock, double seconds) {
        List<Pose> points = new ArrayList<>();
        for (double ahead = 0; ahead < seconds + STEP; ahead += STEP) {
            points.add(State.pose(route.at(clock + ahead)));
        }
        return points;
    }

    private boolean holds(List<Pose> points, double margin) {
        Polygon zone = member.zone();
        double reach = margin + CLAIM_REACH * spec.radius();
        return points.stream().allMatch(point -> zone.distanceToPoint(point.x(), point.y(), 0) <= -reach);
    }

    private void set(List<Pose> points, double margin, double spareSeconds) {
        double spare = spareSeconds * spec.cruise().speed();
        Polygon zone = Shapes.hull(
                points.stream().map(point -> new Point(point.x(), point.y())).toList(),
                margin + CLAIM_REACH * spec.radius() + spare);
        member.setZone(Outlines.forMessage(zone, spare / 2));
    }
}
