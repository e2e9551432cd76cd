package io.clearway.navigate.route;

import static io.clearway.core.model.State.SPEED;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The room along a path: the clearance that each node should keep, and the speed that suits it. That is the comfortable
 * distance where it can be had, and otherwise what the middle of the gap leaves. Asking for no more than can be had
 * centres the body however many pieces each side is made of, and gives the nodes no reason to slide out of a door.
 */
final class Room {
    /** The cosine between two contacts' normals below which moving away from one closes on the other. */
    private static final double OPPOSED = -0.3;
    /** Asks for a little more than the middle leaves so that both sides press, and hold the body there. */
    private static final double HOPE = 1.12;
    /** Metres of clearance gained for each metre of travel, on leaving a tight place: a drift of 14 degrees. */
    private static final double WIDENING = 0.25;
    /** Seconds that it takes to notice and answer a drift. A robot should need that long to cross its spare room. */
    private static final double REACTION = 0.15;
    /** The share of its top speed that a robot keeps in the tightest place: slower still, motors stick and slip. */
    private static final double SLOWEST = 0.5;
    /** The share of the speed allowed above which a robot is passing through a gap, and not manoeuvring in it. */
    private static final double PASSING = 0.6;

    /**
     * @param present the body's clearance
     * @param centred the clearance that it gets by moving straight away from what is nearest
     * @param width the distance from that to what is opposite
     */
    private record Gap(double present, double centred, double width) {}

    private final double[] wanted;
    private final double[] speeds;
    private final double[] turnRates;
    private final List<Contact> contacts = new ArrayList<>();
    private final List<Convex> obstacles = new ArrayList<>();
    private final Contact across = new Contact();

    /** @param margin what the band must keep in any case */
    Room(RouteRequest request, double margin, TimedPath path) {
        RobotSpec spec = request.spec();
        double comfort = spec.tuning().comfort() * spec.radius();
        int last = path.spans.length;
        wanted = new double[last + 1];
        speeds = new double[last + 1];
        turnRates = new double[last + 1];
        Arrays.fill(turnRates, Double.POSITIVE_INFINITY);
        Arrays.fill(wanted, margin);
        Arrays.fill(speeds, Double.POSITIVE_INFINITY);
        if (comfort == 0) {
            return;
        }
        double top = spec.limits().speed();
        PlacedBody body = new PlacedBody(spec.body());
        for (int node = 0; node <= last; node++) {
            Cancellation.check();
            Gap gap = gapAround(request.world(), body.place(path.poses[node]), margin + comfort);
            double straight = Math.max(gap.centred, (gap.width - spec.body().width()) / 2);
            wanted[node] = Math.min(node == 0 || node == last ? gap.present : HOPE * straight, margin + comfort);
            if (gap.centred < margin + comfort) {
                double share =
                        Math.max(SLOWEST, (gap.centred - request.safeMargin()) / Math.min(comfort, REACTION * top));
                speeds[node] = share * top;
                if (node < last
                        && speeds[node] < spec.cruise().speed()
                        && Math.abs(path.motion(node)[SPEED]) > PASSING * speeds[node] * path.spans[node]) {
                    turnRates[node] = share * share * spec.limits().turnRate();
                }
            }
        }
        for (int node = 1; node <= last; node++) {
            widen(path, node - 1, node, spec.radius());
        }
        for (int node = last - 1; node >= 0; node--) {
            widen(path, node + 1, node, spec.radius());
        }
        Arrays.setAll(wanted, node -> Math.max(margin, wanted[node]));
    }

    /** The clearance that a node should keep, which is never less than the margin. */
    double wanted(int node) {
        return wanted[node];
    }

    /** The most that a rate may be on a segment, or infinity. The turn is held down a node early, to enter straight. */
    double limit(int rate, int segment) {
        if (rate == SPEED) {
            return Math.min(speeds[segment], speeds[segment + 1]);
        }
        return Math.min(
                Math.min(turnRates[Math.max(segment - 1, 0)], turnRates[segment]),
                Math.min(turnRates[segment + 1], turnRates[Math.min(segment + 2, turnRates.length - 1)]));
    }

    private void widen(TimedPath path, int from, int to, double radius) {
        wanted[to] =
                Math.min(wanted[to], wanted[from] + WIDENING * State.travel(path.poses[from], path.poses[to], radius));
    }

    /** Measures as far as a clearance of {@code enough}. */
    private Gap gapAround(World world, PlacedBody body, double enough) {
        int count = gather(world, body, 2 * enough);
        if (count == 0) {
            return new Gap(enough, enough, Double.POSITIVE_INFINITY);
        }
        int first = 0;
        for (int i = 1; i < count; i++) {
            first = contacts.get(i).distance < contacts.get(first).distance ? i : first;
        }
        Contact nearest = contacts.get(first);
        double gain = Double.POSITIVE_INFINITY;
        double width = Double.POSITIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            Contact other = contacts.get(i);
            double cosine = nearest.nx * other.nx + nearest.ny * other.ny + nearest.nz * other.nz;
            if (cosine < OPPOSED) {
                gain = Math.min(gain, (other.distance - nearest.distance) / (1 - cosine));
                width = Math.min(width, obstacles.get(first).distanceTo(obstacles.get(i), width, across, null));
            }
        }
        return new Gap(nearest.distance, nearest.distance + gain, width);
    }

    private int gather(World world, PlacedBody body, double range) {
        obstacles.clear();
        int count = 0;
        for (int at = world.next(-1, body.box(), range); at >= 0; at = world.next(at, body.box(), range)) {
            Convex obstacle = world.obstacleAt(at);
            for (int part = 0; part < body.size(); part++) {
                if (count == contacts.size()) {
                    contacts.add(new Contact());
                }
                if (body.part(part).distanceTo(obstacle, range, contacts.get(count), null) < range) {
                    obstacles.add(obstacle);
                    count++;
                }
            }
        }
        return count;
    }
}
