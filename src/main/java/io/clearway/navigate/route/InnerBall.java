package io.clearway.navigate.route;

import static io.clearway.core.model.State.PITCH;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Frame;

/** A large ball inside a body, in the body's frame. Where the ball cannot go, neither can the body. */
record InnerBall(double x, double y, double z, double radius) {
    /** Centres tried along each side of a part. The ball need only be large, not the largest. */
    private static final int SAMPLES = 20;
    /** Metres of radius given up for each metre nearer the axle, where a ball moves less in a turn. */
    private static final double OFFSET_PRICE = 0.01;

    static InnerBall of(Body body) {
        InnerBall best = new InnerBall(0, 0, 0, Double.NEGATIVE_INFINITY);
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

    /** A disc as wide as the body, on its axle. It need not lie inside the body, so it proves nothing. */
    static InnerBall asWideAs(Body body) {
        return new InnerBall(0, 0, 0, body.width() / 2);
    }

    double offset() {
        return Math.sqrt(x * x + y * y + z * z);
    }

    /** Where the centre is when the body is in a state. */
    Position at(double[] state) {
        return in(new Frame().set(state[X], state[Y], state[Z], state[YAW], state[PITCH]));
    }

    Position in(Frame frame) {
        return new Position(
                frame.x + frame.turnX(x, y, z), frame.y + frame.turnY(x, y, z), frame.z + frame.turnZ(x, z));
    }

    private InnerBall orAt(Convex part, double px, double py, double pz) {
        InnerBall other = new InnerBall(px, py, pz, -part.distanceToPoint(px, py, pz));
        return other.radius - OFFSET_PRICE * other.offset() > radius - OFFSET_PRICE * offset() ? other : this;
    }
}
