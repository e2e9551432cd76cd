package io.clearway.navigate.route;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;

/** A large ball inside a body, in the body's frame. Where the ball cannot go, neither can the body. */
record Core(double x, double y, double z, double radius) {
    private static final int SAMPLES = 20;

    static Core of(Body body) {
        Core best = new Core(0, 0, 0, Double.NEGATIVE_INFINITY);
        for (Convex part : body.parts()) {
            best = best.orAt(part, 0, 0, 0);
            Box box = part.box();
            for (int i = 0; i <= SAMPLES; i++) {
                for (int j = 0; j <= SAMPLES; j++) {
                    best = best.orAt(
                            part,
                            box.minX + box.width() * i / SAMPLES,
                            box.minY + box.height() * j / SAMPLES,
                            (box.minZ + box.maxZ) / 2);
                }
            }
        }
        return best;
    }

    double offset() {
        return Math.sqrt(x * x + y * y + z * z);
    }

    /** Of two balls of about one size, the one nearer the axle moves less in a turn. */
    private Core orAt(Convex part, double px, double py, double pz) {
        Core other = new Core(px, py, pz, -part.distanceToPoint(px, py, pz));
        return other.radius - 0.01 * other.offset() > radius - 0.01 * offset() ? other : this;
    }
}
