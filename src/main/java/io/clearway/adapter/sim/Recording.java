package io.clearway.adapter.sim;

import static io.clearway.core.model.State.PITCH_RATE;
import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.geometry.Contact;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.Via;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Status;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** What really happened in a run, measured on the true states and apart from the robots' own beliefs. */
public final class Recording {
    public static final double INTERVAL = 0.02;
    private static final double REST_TIME = 0.5;
    private static final double FAR = 1000;

    /**
     * How a run ended for one robot.
     *
     * @param outcome arrived, failed, timeout or contact
     */
    public record Verdict(String id, String outcome, OptionalDouble time, double minClearance, String reason) {
        public boolean arrived() {
            return outcome.equals("arrived");
        }
    }

    private final Scenario scenario;
    private final List<Track> tracks;
    private final List<Proximity> proximities;
    private final Contact contact = new Contact();
    private List<Status> statuses = List.of();
    private List<Scenario.Appearing> present = List.of();
    private World world;
    private int samples;
    private int restingSamples;

    public Recording(Scenario scenario) {
        this.scenario = scenario;
        world = scenario.world();
        tracks = scenario.robots().stream().map(Track::new).toList();
        proximities = scenario.robots().stream()
                .map(robot -> new Proximity(robot.spec().body()))
                .toList();
    }

    public Scenario scenario() {
        return scenario;
    }

    public List<Track> tracks() {
        return tracks;
    }

    /** The time of the last sample. */
    public double time() {
        return (samples - 1) * INTERVAL;
    }

    /** Measures the next samples against another world, as a replay does. */
    public void replaceWorld(World other) {
        world = other;
    }

    /** Adds the next sample of every robot. */
    public void add(List<double[]> states, List<Status> now) {
        statuses = now;
        samples++;
        List<Scenario.Appearing> existing = scenario.appearing().stream()
                .filter(obstacle -> obstacle.existsAt(time() + 1e-9))
                .toList();
        if (!existing.equals(present)) {
            present = existing;
            world = scenario.world()
                    .with(present.stream()
                            .flatMap(obstacle -> obstacle.pieces().stream())
                            .toList());
        }
        World all = scenario.hidden().isEmpty() ? world : scenario.hidden().addedTo(world, time());
        double[] clearances = new double[tracks.size()];
        boolean resting = true;
        for (int i = 0; i < tracks.size(); i++) {
            Track track = tracks.get(i);
            double[] state = states.get(i);
            // The last clearance bounds this one, which keeps the query local.
            double range = samples == 1
                    ? FAR
                    : Math.max(0, track.clearance(track.size() - 1)) + 2 * INTERVAL * fastest() + 0.01;
            clearances[i] = proximities.get(i).clearance(all, state, Math.min(range, FAR));
            for (int other = 0; other < i; other++) {
                double apart = between(i, other, states, Math.max(clearances[i], clearances[other]));
                clearances[i] = Math.min(clearances[i], apart);
                clearances[other] = Math.min(clearances[other], apart);
            }
            resting &= Math.abs(state[SPEED]) < 1e-3 && Math.abs(state[YAW_RATE]) + Math.abs(state[PITCH_RATE]) < 4e-3;
            now.get(i).route().ifPresent(track::noteRoute);
        }
        for (int i = 0; i < tracks.size(); i++) {
            tracks.get(i).add(states.get(i), clearances[i]);
        }
        restingSamples = resting ? restingSamples + 1 : 0;
    }

    private double fastest() {
        double fastest = 0;
        for (Scenario.Entry robot : scenario.robots()) {
            Limits limits = robot.spec().limits();
            fastest = Math.max(
                    fastest,
                    Math.max(limits.speed(), limits.reverseSpeed())
                            + 2 * robot.spec().radius() * limits.turnRate());
        }
        return fastest;
    }

    private double between(int a, int b, List<double[]> states, double range) {
        double least = Double.POSITIVE_INFINITY;
        double reach = tracks.get(a).entry().spec().radius()
                + tracks.get(b).entry().spec().radius()
                + range;
        if (State.distance(states.get(a), states.get(b)) <= reach) {
            for (Convex mine : proximities.get(a).placed().parts()) {
                for (Convex theirs : proximities.get(b).placed().parts()) {
                    least = Math.min(least, mine.distanceTo(theirs, Math.max(range, 0), contact, null));
                }
            }
        }
        return least;
    }

    /** Whether every robot is done and has rested for half a second, or time is up. */
    public boolean over() {
        return samples > 0
                && (time() + INTERVAL > scenario.timeLimit() + 1e-9
                        || (restingSamples * INTERVAL > REST_TIME + INTERVAL
                                && statuses.stream()
                                        .allMatch(status -> status.outcome().isPresent())));
    }

    public int arrivals() {
        return (int) statuses.stream()
                .filter(status -> status.outcome()
                        .filter(event -> event.type() == Event.Type.ARRIVED)
                        .isPresent())
                .count();
    }

    public List<Verdict> verdicts() {
        return IntStream.range(0, tracks.size()).mapToObj(this::verdict).toList();
    }

    private static Optional<Via> firstMissed(Track track) {
        int sample = 0;
        for (Via via : track.entry().via()) {
            while (via.point().distanceFrom(track.state(sample)) > via.radius()) {
                if (++sample == track.size()) {
                    return Optional.of(via);
                }
            }
        }
        return Optional.empty();
    }

    private Verdict verdict(int index) {
        Track track = tracks.get(index);
        Status status = statuses.get(index);
        String id = track.entry().spec().id();
        double least = track.minClearance();
        OptionalDouble arrival = track.arrivalTime();
        if (least < 0) {
            return new Verdict(id, "contact", OptionalDouble.empty(), least, "it overlapped an obstacle or a robot");
        }
        Optional<Via> missed = firstMissed(track);
        if (arrival.isPresent() && status.resting() && missed.isEmpty()) {
            return new Verdict(id, "arrived", arrival, least, "");
        }
        if (missed.isPresent()
                && status.outcome()
                        .filter(event -> event.type() != Event.Type.ARRIVED)
                        .isEmpty()) {
            Goal point = missed.get().point();
            return new Verdict(
                    id,
                    status.outcome().isPresent() ? "failed" : "timeout",
                    OptionalDouble.empty(),
                    least,
                    Text.format("it has not passed (%.2f, %.2f)", point.x(), point.y())
                            + (status.reason().isEmpty() ? "" : ", " + status.reason()));
        }
        double left = track.entry().goal().distanceFrom(track.state(track.size() - 1));
        return status.outcome()
                .map(event -> new Verdict(
                        id,
                        "failed",
                        OptionalDouble.empty(),
                        least,
                        !event.id().equals(Scenario.GOAL_ID)
                                ? "its goal was replaced by " + Text.quote(event.id())
                                : event.type() == Event.Type.ARRIVED
                                        ? Text.format(
                                                "it stopped %.3f m from the goal, believing that it had arrived", left)
                                        : event.reason()))
                .orElseGet(() -> new Verdict(
                        id,
                        "timeout",
                        OptionalDouble.empty(),
                        least,
                        Text.format("still %.2f m from the goal", left)
                                + (status.reason().isEmpty() ? "" : ", " + status.reason())));
    }
}
