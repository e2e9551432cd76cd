package io.clearway.adapter.sim;

import java.util.List;
import java.util.SplittableRandom;

/** What happens to the messages between robots. */
public record NetworkFaults(double minDelay, double maxDelay, double loss, List<Outage> outages, double clockSkew) {
    public static final NetworkFaults NONE = new NetworkFaults(0, 0, 0, List.of(), 0);

    /** Nothing gets to or from a robot, though its connection stays open. */
    public record Outage(String robot, Span span) {}

    public boolean cutsOff(String robot, double time) {
        return outages.stream().anyMatch(outage -> outage.robot.equals(robot) && outage.span.contains(time));
    }

    /** The delay of one message to one receiver, or NaN if it is lost. */
    public double fate(String receiver, double time, SplittableRandom random) {
        double delay = minDelay + random.nextDouble() * (maxDelay - minDelay);
        return random.nextDouble() < loss || cutsOff(receiver, time + delay) ? Double.NaN : delay;
    }
}
