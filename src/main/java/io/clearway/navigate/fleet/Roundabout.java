package io.clearway.navigate.fleet;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.RobotSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Where several robots set off at once across one open place, taking turns makes the last wait for all the others. So
 * each keeps the place on its left. All work that out alike from their goals, and need not talk it over.
 */
final class Roundabout {
    /** Two robots do as well by taking turns. */
    private static final int LEAST_ROBOTS = 3;
    /** Seconds of cruising between two robots on the circle: a round trip for a claim, and a stop. */
    private static final double HEADWAY = 1.1;
    /** The largest radius, as a share of the distance to the place, at which the detour is shorter than the wait. */
    private static final double LARGEST = 0.6;
    /** In radii of the circle: how far the island reaches to the left, so that the right is the shorter way. */
    private static final double LEFTWARD = 1;

    private Roundabout() {}

    /**
     * The island that a robot should plan around, if there is one.
     *
     * @param starting the peers that are about to set off
     */
    static Optional<Polygon> island(RobotSpec spec, World world, Pose here, Pose home, List<Peer> starting) {
        List<Point> meetings = new ArrayList<>();
        for (Peer peer : starting) {
            meeting(here, home, spec.radius(), peer).ifPresent(meetings::add);
        }
        if (meetings.size() + 1 < LEAST_ROBOTS) {
            return Optional.empty();
        }
        Point centre = new Point(
                meetings.stream().mapToDouble(Point::x).average().orElseThrow(),
                meetings.stream().mapToDouble(Point::y).average().orElseThrow());
        double radius = (meetings.size() + 1)
                * (2 * spec.radius() + HEADWAY * spec.cruise().speed())
                / (2 * Math.PI);
        double kerb = radius - spec.body().width() / 2 - spec.tuning().comfort() * spec.radius();
        double approach = Math.min(centre.distanceTo(here.position()), centre.distanceTo(home.position()));
        if (kerb <= 0
                || radius > LARGEST * approach
                || meetings.stream().anyMatch(point -> point.distanceTo(centre) > kerb)
                || !isOpen(world, centre, radius + 2 * spec.radius())) {
            return Optional.empty();
        }
        Pose left = new Pose(centre.x(), centre.y(), Math.atan2(home.y() - here.y(), home.x() - here.x()))
                .then(new Pose(0, LEFTWARD * radius, 0));
        return Optional.of(
                Shapes.hull(List.of(new Point(centre.x(), centre.y()), new Point(left.x(), left.y())), kerb));
    }

    /** Where a robot of this radius would meet a peer if both drove straight to their goals, equally fast. */
    static Optional<Point> meeting(Pose here, Pose home, double radius, Peer peer) {
        double reach = radius + peer.identity().body().radius();
        return peer.intent().home().flatMap(theirs -> meeting(here, home, peer.pose(), theirs, reach));
    }

    private static Optional<Point> meeting(Pose a, Pose aGoal, Pose b, Pose bGoal, double reach) {
        double aLength = a.distanceTo(aGoal);
        double bLength = b.distanceTo(bGoal);
        double closingX = (aGoal.x() - a.x()) / aLength - (bGoal.x() - b.x()) / bLength;
        double closingY = (aGoal.y() - a.y()) / aLength - (bGoal.y() - b.y()) / bLength;
        double run =
                ((b.x() - a.x()) * closingX + (b.y() - a.y()) * closingY) / (closingX * closingX + closingY * closingY);
        Pose mine = a.toward(aGoal, run / aLength);
        Pose theirs = b.toward(bGoal, run / bLength);
        return run > 0 && run < Math.min(aLength, bLength) && mine.distanceTo(theirs) < reach
                ? Optional.of(mine.toward(theirs, 0.5).position())
                : Optional.empty();
    }

    private static boolean isOpen(World world, Point centre, double radius) {
        Box place = new Box().include(centre.x(), centre.y(), 0);
        Box bounds = world.bounds();
        return (bounds == null || bounds.near(place, 0))
                && world.near(place, radius).stream()
                        .allMatch(obstacle -> obstacle.distanceToPoint(centre.x(), centre.y(), 0) > radius);
    }
}
