package io.clearway.navigate.route;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.Z;

import io.clearway.core.geometry.Point;

/** A place in space, in metres. In a flat world z is 0. */
record Position(double x, double y, double z) {
    static Position of(double[] state) {
        return new Position(state[X], state[Y], state[Z]);
    }

    Point flat() {
        return new Point(x, y);
    }

    double distanceTo(Position other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = z - other.z;
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }

    double bearingTo(Position other) {
        return Math.atan2(other.y - y, other.x - x);
    }
}
