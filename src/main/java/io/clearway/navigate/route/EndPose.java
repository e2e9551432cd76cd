package io.clearway.navigate.route;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.NearestContacts;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Where a route to a goal ends: at the goal if the body has room there, and otherwise beside it, within the tolerance. */
public final class EndPose {
    /** The share of the tolerance by which the end may be moved: as a rule, and if nothing nearer has room. */
    private static final double USUAL_SHARE = 0.6;

    private static final double UTMOST_SHARE = 0.85;
    /** Steps to the edge of that share. As many again may follow, along the edge or into a corner's middle. */
    private static final int STEPS = 12;
    /** Directions tried at a goal that leaves the heading free: every five degrees. */
    private static final int HEADINGS_TRIED = 72;
    /** In cushions beyond the search's margin: the room at which a goal needs no moving. */
    private static final double AMPLE_CUSHIONS = 2;

    final double[] state;
    /** Metres, as far as they matter. Negative if the body fits nowhere near the goal. */
    final double clearance;

    private EndPose(double[] state, double clearance) {
        this.state = state;
        this.clearance = clearance;
    }

    /** Whether the body is clear of the world at the goal, or at some pose that counts as there. */
    public static boolean exists(RobotSpec spec, World world, Goal goal) {
        return find(RouteRequest.alone(spec, world, State.atRest(0, 0, 0), goal), goal).clearance >= 0;
    }

    /** Whether a goal leaves the heading free, but has no room for the body at one of the four quarter turns. */
    public static boolean limitsHeading(RouteRequest request, Goal goal) {
        Proximity proximity = new Proximity(request.spec().body());
        double needed = request.leastAtGoal();
        return !goal.hasYaw()
                && IntStream.range(0, 4)
                        .anyMatch(quarter -> proximity.clearance(
                                        request.world(),
                                        State.atRest(goal.x(), goal.y(), quarter * Math.PI / 2),
                                        needed)
                                < needed);
    }

    static EndPose find(RouteRequest request, Goal goal) {
        double ample = request.searchMargin() + AMPLE_CUSHIONS * request.spec().cushion();
        EndPose usual = best(request, goal, headings(goal, 0), USUAL_SHARE, ample);
        if (usual.clearance >= request.searchMargin()) {
            return usual;
        }
        double turn = USUAL_SHARE * request.spec().tolerance().yaw();
        // Every millimetre nearer the edge of the tolerance makes it harder to stop inside it.
        EndPose utmost = best(request, goal, headings(goal, turn), UTMOST_SHARE, request.searchMargin());
        return usual.clearance < request.leastAtGoal() && utmost.clearance > usual.clearance ? utmost : usual;
    }

    private static double[] headings(Goal goal, double turn) {
        return goal.hasYaw()
                ? DoubleStream.of(goal.yaw(), goal.yaw() - turn, goal.yaw() + turn)
                        .distinct()
                        .toArray()
                : IntStream.range(0, HEADINGS_TRIED)
                        .mapToDouble(i -> 2 * Math.PI * i / HEADINGS_TRIED)
                        .toArray();
    }

    /** The roomiest pose, and of those the nearest. */
    private static EndPose best(RouteRequest request, Goal goal, double[] headings, double share, double wanted) {
        double reach = share * request.spec().tolerance().position();
        EndPose best = nudged(request, goal, headings[0], reach, wanted);
        for (int i = 1; i < headings.length && (best.clearance < wanted || goal.distanceFrom(best.state) > 0); i++) {
            Cancellation.check();
            EndPose other = nudged(request, goal, headings[i], reach, wanted);
            if (other.clearance > best.clearance
                    || (other.clearance == best.clearance
                            && goal.distanceFrom(other.state) < goal.distanceFrom(best.state))) {
                best = other;
            }
        }
        return best;
    }

    /** Steps away from whatever is nearest, until the body has the clearance wanted. */
    private static EndPose nudged(RouteRequest request, Goal goal, double yaw, double reach, double wanted) {
        PlacedBody body = new PlacedBody(request.spec().body());
        NearestContacts nearest = new NearestContacts(1);
        double[] pose = {goal.x(), goal.y(), goal.z(), 0, 0, 0, 0, 0};
        pose[YAW] = yaw;
        EndPose best = new EndPose(pose.clone(), Double.NEGATIVE_INFINITY);
        for (int step = 0; step <= 2 * STEPS; step++) {
            nearest.find(request.world(), body.place(pose), wanted);
            if (nearest.count() == 0) {
                return new EndPose(pose, wanted);
            }
            Contact contact = nearest.get(0);
            if (contact.distance > best.clearance) {
                best = new EndPose(pose.clone(), contact.distance);
            }
            pose[X] += reach / STEPS * contact.nx;
            pose[Y] += reach / STEPS * contact.ny;
            pose[Z] += reach / STEPS * contact.nz;
            double excess = Math.max(0, 1 - reach / goal.distanceFrom(pose));
            pose[X] += excess * (goal.x() - pose[X]);
            pose[Y] += excess * (goal.y() - pose[Y]);
            pose[Z] += excess * (goal.z() - pose[Z]);
        }
        return best;
    }
}
