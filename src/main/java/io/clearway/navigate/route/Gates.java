package io.clearway.navigate.route;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Straight lines through gaps that the body only just fits. No lattice would hit them by chance, so the search is
 * offered them outright. They are found region by region, as the search gets there.
 */
final class Gates {
    /** The pose that puts the body midway through a gap, heading along it. */
    record Gate(double x, double y, double yaw) {
        Position pointAt(double ahead) {
            return new Position(x + ahead * Math.cos(yaw), y + ahead * Math.sin(yaw), 0);
        }

        double ahead(double[] state) {
            return (state[X] - x) * Math.cos(yaw) + (state[Y] - y) * Math.sin(yaw);
        }
    }

    /** Bounds the work among many small pieces, whose gaps are all much the same. */
    private static final int MAX_PER_REGION = 12;
    /** In body radii: a gap with this much to spare is found by the ordinary moves. */
    private static final double WIDE_ENOUGH = 0.5;
    /** In body radii: how far from a region's middle its gates lie, which leaves room to line up. */
    private static final double REACH = 2.5;

    private final RouteRequest request;
    private final Body body;
    private final Proximity proximity;
    private final double margin;
    private final Map<Long, List<Gate>> regions = new HashMap<>();

    Gates(RouteRequest request, double margin) {
        this.request = request;
        this.margin = margin;
        body = request.spec().body();
        proximity = new Proximity(body);
    }

    List<Gate> near(double[] state) {
        double size = body.radius();
        long i = (long) Math.floor(state[X] / size);
        long j = (long) Math.floor(state[Y] / size);
        return body.is3d()
                ? List.of()
                : regions.computeIfAbsent(
                        i * 1_000_000_007L + j, key -> find(new Position((i + 0.5) * size, (j + 0.5) * size, 0)));
    }

    private List<Gate> find(Position center) {
        double narrowest = body.width() + 2 * margin;
        double widest = narrowest + WIDE_ENOUGH * body.radius();
        List<Convex> obstacles =
                request.world().near(new Box().include(center.x(), center.y(), 0), REACH * body.radius());
        List<Gate> gates = new ArrayList<>();
        Contact first = new Contact();
        Contact second = new Contact();
        for (int a = 0; a < obstacles.size(); a++) {
            Cancellation.check();
            for (int b = 0; b < a && gates.size() < MAX_PER_REGION; b++) {
                if (obstacles.get(a).box().near(obstacles.get(b).box(), widest)) {
                    obstacles.get(a).distanceTo(obstacles.get(b), widest, first, second);
                    for (Contact gap : List.of(first, second)) {
                        if (gap.distance >= narrowest && gap.distance < widest) {
                            addBothWays(gap, obstacles.get(a).radius(), center, gates);
                        }
                    }
                }
            }
        }
        return gates;
    }

    private void addBothWays(Contact gap, double rounding, Position center, List<Gate> gates) {
        double offCentre = (body.box().minY + body.box().maxY) / 2;
        for (int side = -1; side <= 1; side += 2) {
            // The body's left points along side x normal.
            double back = rounding + gap.distance / 2 + side * offCentre;
            Gate gate =
                    new Gate(gap.px - back * gap.nx, gap.py - back * gap.ny, Math.atan2(-side * gap.nx, side * gap.ny));
            double[] pose = State.atRest(gate.x, gate.y, gate.yaw);
            if (Position.of(pose).distanceTo(center) < REACH * body.radius()
                    && proximity.clearance(request.world(), pose, margin) >= margin) {
                gates.add(gate);
            }
        }
    }
}
