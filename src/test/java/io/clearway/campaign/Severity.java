package io.clearway.campaign;

import io.clearway.core.model.State;
import java.util.Random;

/** Where in the envelope a trial lies. */
enum Severity {
    /** A fault is absent, at its worst, or in between, each a third of the time. */
    MIXED,
    /** Every fault is at its worst at once, in the least room. The remedies overlap, so only here is each one missed. */
    EDGE;

    double upTo(Random random, double worst) {
        return or(worst * State.clamp(random.nextDouble(-1, 2), 0, 1), worst);
    }

    double or(double drawn, double worst) {
        return this == EDGE ? worst : drawn;
    }
}
