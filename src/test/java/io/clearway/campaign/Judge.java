package io.clearway.campaign;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Track;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Measures a true motion's clearance with JTS alone. It looks again before the body can have crossed half of its clearance. */
final class Judge {
    /** Metres: the shortest step between looks, and the clearance beyond which the exact figure is of no interest. */
    private static final double FINEST = 2e-4;

    private static final double FAR = 0.2;

    private record Rounded(Geometry core, double radius) {
        static Rounded of(Convex shape) {
            return new Rounded(Fixtures.core(shape), shape.radius());
        }
    }

    private final List<Rounded> obstacles;
    private final List<Rounded> parts;
    private final double radius;

    Judge(World world, Body body) {
        obstacles = world.near(world.extent(), 1).stream().map(Rounded::of).toList();
        parts = body.parts().stream().map(Rounded::of).toList();
        radius = body.radius();
    }

    double leastClearance(Track track) {
        double least = FAR;
        double ahead = 0;
        for (int sample = 1; sample < track.size() && least > 0; sample++) {
            double[] from = track.state(sample - 1);
            double[] to = track.state(sample);
            double travel = Math.hypot(to[X] - from[X], to[Y] - from[Y]) + radius * Math.abs(to[YAW] - from[YAW]);
            while (ahead < travel && least > 0) {
                double share = ahead / travel;
                double clearance =
                        clearance(AffineTransformation.rotationInstance(from[YAW] + share * (to[YAW] - from[YAW]))
                                .translate(from[X] + share * (to[X] - from[X]), from[Y] + share * (to[Y] - from[Y])));
                least = Math.min(least, clearance);
                ahead += Math.max(FINEST, clearance / 2);
            }
            ahead -= travel;
        }
        return least;
    }

    private double clearance(AffineTransformation pose) {
        double least = FAR;
        for (Rounded part : parts) {
            Geometry placed = pose.transform(part.core);
            for (Rounded obstacle : obstacles) {
                double rounding = part.radius + obstacle.radius;
                if (placed.getEnvelopeInternal().distance(obstacle.core.getEnvelopeInternal()) - rounding < least) {
                    least = Math.min(least, placed.distance(obstacle.core) - rounding);
                }
            }
        }
        return least;
    }
}
