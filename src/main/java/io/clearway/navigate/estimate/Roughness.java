package io.clearway.navigate.estimate;

import io.clearway.core.model.State;
import io.clearway.core.model.Tape;

/** How much more the wheels slip than was assumed, learnt from poses that keep surprising the filter, as on a skid-steer base. */
final class Roughness {
    /** Poses whose chi-square is above this raise the factor. With the right slip the mean is 3. */
    private static final double SURPRISING = 5;
    /** The change in the factor's logarithm for each unit of chi-square, up and down: it is quick to doubt, slow to trust. */
    private static final double RISE = 0.05;

    private static final double FALL = 0.015;
    /** A pose this many times past the gate is a wild one or a relocalisation, and says nothing about the wheels. */
    private static final double WILD = 4;
    /** Five times the slip. */
    private static final double MOST = 25;

    private double factor = 1;

    /** The multiple of the assumed variance. */
    double factor() {
        return factor;
    }

    void learn(double chiSquare, double gate) {
        if (chiSquare < WILD * gate) {
            double excess = Math.min(chiSquare, gate) - SURPRISING;
            factor = State.clamp(factor * Math.exp((excess > 0 ? RISE : FALL) * excess), 1, MOST);
        }
    }

    void copyFrom(Roughness other) {
        factor = other.factor;
    }

    void transfer(Tape tape) {
        factor = tape.of(factor);
    }
}
