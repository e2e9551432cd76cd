package io.clearway.core.motion;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import java.util.Arrays;

/**
 * Proves that a moving body keeps its distance from every obstacle, between samples too. A step is clear of an
 * obstacle when the two end distances add up to more than any body point can travel, or when one plane parts the
 * obstacle from both ends by more than any point can stray from its chord. Otherwise the step is halved.
 */
public final class Sweep {
    private static final int MAX_HALVINGS = 9;
    /** A body already inside its margin may close by this much per step: nothing less can be proven in finite time. */
    private static final double GIVE = 2e-5;

    private final Dynamics dynamics;
    private final double radius;
    private final PlacedBody origin;
    private final PlacedBody[] middles = new PlacedBody[MAX_HALVINGS];
    private final double[][] middleStates = new double[MAX_HALVINGS][State.SIZE];
    private final Contact contact = new Contact();
    private PlacedBody start;
    private PlacedBody end;
    private double margin;
    private double escapeFloor;

    public Sweep(Body body, Dynamics dynamics) {
        this.dynamics = dynamics;
        radius = body.radius();
        origin = new PlacedBody(body);
        start = new PlacedBody(body);
        end = new PlacedBody(body);
        Arrays.setAll(middles, depth -> new PlacedBody(body));
    }

    /**
     * Begins a motion that must keep {@code margin}. From an obstacle that is nearer than that already, it must keep
     * the distance that it has, or {@code escapeFloor} if that is less.
     */
    public void begin(double[] state, double margin, double escapeFloor) {
        this.margin = margin;
        this.escapeFloor = escapeFloor;
        origin.place(state);
        end.place(state);
    }

    /** Proves the motion's next step, which starts where the last one ended. */
    public boolean clear(World world, double[] from, double[] to, double dt) {
        return clear(margin, true, world, from, to, dt);
    }

    /** Proves the next step with a margin of its own, and no allowance for an obstacle that is nearer already. */
    public boolean clearBy(double needed, World world, double[] from, double[] to, double dt) {
        return clear(needed, false, world, from, to, dt);
    }

    private boolean clear(double needed, boolean mayBeInside, World world, double[] from, double[] to, double dt) {
        PlacedBody spare = start;
        start = end;
        end = spare.place(to);
        double reach = needed + dynamics.travelBound(from, to, dt, radius);
        if (!Double.isFinite(reach) || !State.finite(to)) {
            return false;
        }
        for (int at = world.next(-1, start.box(), reach); at >= 0; at = world.next(at, start.box(), reach)) {
            Convex obstacle = world.obstacleAt(at);
            for (int part = 0; part < start.size(); part++) {
                if (start.part(part).box().near(obstacle.box(), reach)
                        && !proven(obstacle, part, needed, from, start, to, end, dt, 0)
                        && !(mayBeInside && provenFromInside(obstacle, part, from, to, dt))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether the step last given to {@link #clear} lies, with this much room, inside one of the regions. */
    public boolean inside(Polygon[] regions, double room, double[] from, double[] to, double dt) {
        return covered(regions, room, from, start, to, end, dt, MAX_HALVINGS - 3);
    }

    private boolean covered(
            Polygon[] regions,
            double room,
            double[] from,
            PlacedBody a,
            double[] to,
            PlacedBody b,
            double dt,
            int depth) {
        double needed = room + dynamics.bulgeBound(from, to, dt, radius);
        for (Polygon region : regions) {
            if (contains(region, b, needed) && contains(region, a, needed)) {
                return true;
            }
        }
        if (depth == MAX_HALVINGS) {
            return false;
        }
        double[] half = middleStates[depth];
        dynamics.within(from, to, dt, 0.5, half);
        PlacedBody middle = middles[depth].place(half);
        return covered(regions, room, from, a, half, middle, dt / 2, depth + 1)
                && covered(regions, room, half, middle, to, b, dt / 2, depth + 1);
    }

    public static boolean contains(Polygon region, PlacedBody body, double margin) {
        for (int part = 0; part < body.size(); part++) {
            if (!region.contains(body.part(part), margin)) {
                return false;
            }
        }
        return true;
    }

    private boolean provenFromInside(Convex obstacle, int part, double[] from, double[] to, double dt) {
        double now = origin.part(part).distanceTo(obstacle, margin + GIVE, contact, null);
        if (now >= margin + GIVE) {
            return false;
        }
        // Halving a positive distance keeps it positive however often it is repeated.
        double floor = Math.min(escapeFloor, now - (now > 0 ? Math.min(GIVE, now / 2) : GIVE));
        return proven(obstacle, part, floor, from, start, to, end, dt, 0);
    }

    private boolean proven(
            Convex obstacle,
            int part,
            double needed,
            double[] from,
            PlacedBody a,
            double[] to,
            PlacedBody b,
            double dt,
            int depth) {
        double travel = dynamics.travelBound(from, to, dt, radius);
        double bulge = dynamics.bulgeBound(from, to, dt, radius);
        double range = Math.max(needed, 0) + travel;
        double before = a.part(part).distanceTo(obstacle, range, contact, null);
        if (before - travel >= needed || Math.min(before, b.part(part).gapAlong(contact, obstacle)) - bulge >= needed) {
            return true;
        }
        double after = b.part(part).distanceTo(obstacle, range, contact, null);
        if (!(before >= needed && after >= needed)) {
            return false;
        }
        if (before + after - travel >= 2 * needed
                || Math.min(after, a.part(part).gapAlong(contact, obstacle)) - bulge >= needed) {
            return true;
        }
        if (depth == MAX_HALVINGS) {
            return false;
        }
        double[] half = middleStates[depth];
        dynamics.within(from, to, dt, 0.5, half);
        PlacedBody middle = middles[depth].place(half);
        return proven(obstacle, part, needed, from, a, half, middle, dt / 2, depth + 1)
                && proven(obstacle, part, needed, half, middle, to, b, dt / 2, depth + 1);
    }
}
