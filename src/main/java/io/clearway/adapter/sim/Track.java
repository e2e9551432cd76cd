package io.clearway.adapter.sim;

import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** One robot's true states and clearances over a run, {@link Recording#INTERVAL} apart. */
public final class Track {
    private static final int FIELDS = State.SIZE + 1;

    private final Scenario.Entry entry;
    private final List<Route> routes = new ArrayList<>();
    private double[] samples = new double[1024 * FIELDS];
    private int size;

    Track(Scenario.Entry entry) {
        this.entry = entry;
    }

    public Scenario.Entry entry() {
        return entry;
    }

    public int size() {
        return size;
    }

    public double[] state(int sample) {
        return Arrays.copyOfRange(samples, sample * FIELDS, sample * FIELDS + State.SIZE);
    }

    /** The distance to the nearest obstacle or robot. */
    public double clearance(int sample) {
        return samples[sample * FIELDS + State.SIZE];
    }

    public double minClearance() {
        return IntStream.range(0, size).mapToDouble(this::clearance).min().orElse(Double.NaN);
    }

    /** Every route that the robot was given. */
    public List<Route> routes() {
        return List.copyOf(routes);
    }

    void add(double[] state, double clearance) {
        if ((size + 1) * FIELDS > samples.length) {
            samples = Arrays.copyOf(samples, 2 * samples.length);
        }
        System.arraycopy(state, 0, samples, size * FIELDS, State.SIZE);
        samples[size++ * FIELDS + State.SIZE] = clearance;
    }

    /** Drops all but the last sample, so that a run of hours needs no more memory than a short one. */
    public void forget() {
        if (size > 1) {
            System.arraycopy(samples, (size - 1) * FIELDS, samples, 0, FIELDS);
            size = 1;
        }
        routes.clear();
    }

    void noteRoute(Route route) {
        if (routes.isEmpty() || !routes.get(routes.size() - 1).equals(route)) {
            routes.add(route);
        }
    }

    /** The time from which it has stayed within the goal's tolerance, if it is there now. */
    OptionalDouble arrivalTime() {
        int first = size;
        while (first > 0 && entry.goal().holds(state(first - 1), entry.spec().tolerance(), 1)) {
            first--;
        }
        return first == size ? OptionalDouble.empty() : OptionalDouble.of(first * Recording.INTERVAL);
    }
}
