package io.clearway.core.motion;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Convex;
import io.clearway.core.model.State;
import java.util.ArrayList;
import java.util.List;

/**
 * Checks that a body moves only on ground that was seen free. Its sides and tail may swing over unseen ground while it
 * turns slowly, or a robot with a blind sector could never look round. It allocates nothing.
 */
public final class GroundCheck {
    /** Metres a second at which the outermost point may swing over unseen ground. */
    private static final double LOOKING_SPEED = 0.15;
    /** Metres a second at which an edge that advances counts as standing: the controller's corrections are below it. */
    private static final double CREEP = 0.01;
    /** In body radii: the spacing of the points that stand for the outline. */
    private static final double SPACING = 0.25;

    public enum Footing {
        SEEN,
        /** On unseen ground, but not with an edge that drives onto it. */
        SWINGING,
        UNSEEN
    }

    /** A point of the outline, and the forward part of the outward normal there. */
    private record Probe(double x, double y, double facing) {}

    private final Probe[] probes;
    private final double radius;
    private final double[] between = new double[State.SIZE];

    public GroundCheck(Body body) {
        radius = body.radius();
        List<Probe> outline = new ArrayList<>();
        body.parts().forEach(part -> trace(part, outline));
        probes = outline.toArray(Probe[]::new);
    }

    private void trace(Convex part, List<Probe> outline) {
        for (int i = 0; i < part.size(); i++) {
            double dx = part.x((i + 1) % part.size()) - part.x(i);
            double dy = part.y((i + 1) % part.size()) - part.y(i);
            double length = Math.hypot(dx, dy);
            int steps = (int) Math.ceil(length / (SPACING * radius));
            for (int step = 0; steps > 0 && step <= steps; step++) {
                outline.add(new Probe(
                        part.x(i) + dx * step / steps + part.radius() * dy / length,
                        part.y(i) + dy * step / steps - part.radius() * dx / length,
                        dy / length));
            }
            int arcs = (int) Math.ceil(2 * Math.PI * part.radius() / (SPACING * radius));
            for (int arc = 0; arc < arcs; arc++) {
                double cos = Math.cos(2 * Math.PI * arc / arcs);
                double sin = Math.sin(2 * Math.PI * arc / arcs);
                outline.add(new Probe(part.x(i) + part.radius() * cos, part.y(i) + part.radius() * sin, cos));
            }
        }
    }

    /** The highest turn rate over unseen ground. */
    public double lookingRate() {
        return LOOKING_SPEED / radius;
    }

    public Footing at(SeenGround ground, double[] state) {
        double cos = Math.cos(state[YAW]);
        double sin = Math.sin(state[YAW]);
        Footing footing = Footing.SEEN;
        for (Probe probe : probes) {
            if (!ground.covers(state[X] + cos * probe.x - sin * probe.y, state[Y] + sin * probe.x + cos * probe.y)) {
                if (state[SPEED] * probe.facing > CREEP) {
                    return Footing.UNSEEN;
                }
                footing = Footing.SWINGING;
            }
        }
        return footing;
    }

    /** Whether a short step between two states is allowed. */
    public boolean allows(SeenGround ground, double[] from, double[] to) {
        int samples = 1 + (int) (State.travel(from, to, radius) / ground.cell());
        for (int sample = 1; sample <= samples; sample++) {
            for (int entry = 0; entry < State.SIZE; entry++) {
                between[entry] = from[entry] + (to[entry] - from[entry]) * sample / samples;
            }
            // A step that ends at rest has still driven there.
            between[SPEED] = (from[SPEED] + to[SPEED]) / 2;
            Footing footing = at(ground, between);
            if (footing == Footing.UNSEEN
                    || (footing == Footing.SWINGING && Math.abs(between[YAW_RATE]) > lookingRate())) {
                return false;
            }
        }
        return true;
    }
}
