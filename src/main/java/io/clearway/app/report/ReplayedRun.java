package io.clearway.app.report;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.Z;
import static java.util.Objects.requireNonNull;

import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.navigate.control.SolveLimit;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.loop.Tick;
import io.clearway.robot.loop.TickInputs;
import io.clearway.robot.mission.Status;
import io.clearway.robot.record.Replayer;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The run that a robot believed it made, gathered during a replay. */
public final class ReplayedRun implements Replayer.Watcher {
    /** Metres beyond which an obstacle is not near. */
    private static final double FAR = 100;

    public record Closest(double clearance, double time) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Sample(double[] state, World world) {}

    private final boolean sampling;
    private final List<Sample> samples = new ArrayList<>();
    private final LongSummaryStatistics skips = new LongSummaryStatistics();
    private final Set<Route> routes = new LinkedHashSet<>();
    private @Nullable RobotSpec spec;
    private @Nullable Proximity proximity;
    private Closest closest = new Closest(FAR, 0);
    private double beganAt = Double.NaN;
    private double locatedAt = Double.NaN;
    private long cutSolves;

    /** @param sampling whether {@link #recording} will be wanted */
    public ReplayedRun(boolean sampling) {
        this.sampling = sampling;
    }

    @Override
    public void ticked(RobotSetup setup, TickInputs inputs, Tick tick) {
        if (proximity == null) {
            spec = setup.spec();
            proximity = new Proximity(spec.body());
            beganAt = inputs.now;
        }
        if (inputs.missed > 0) {
            skips.accept(inputs.missed);
        }
        cutSolves += inputs.solveCuts == SolveLimit.UNCUT ? 0 : 1;
        if (!tick.report().located) {
            return;
        }
        World world = inputs.orders == null ? setup.world() : inputs.orders.world();
        double clearance = proximity.clearance(world, tick.state(), Math.max(closest.clearance, 0));
        if (clearance < closest.clearance) {
            closest = new Closest(clearance, inputs.now - beganAt);
        }
        if (sampling) {
            sample(inputs.now, tick, world);
        }
    }

    /** Skipped steps are filled in with the state after them. */
    private void sample(double now, Tick tick, World world) {
        locatedAt = samples.isEmpty() ? now : locatedAt;
        Sample sample = new Sample(tick.state().clone(), world);
        while (samples.size() * Recording.INTERVAL < now - locatedAt + DriveSettings.STEP / 2) {
            samples.add(sample);
        }
        Optional.ofNullable(tick.report().route).ifPresent(routes::add);
    }

    /** The run as plots and traces take it, among the obstacles that the robot knew of last. */
    public Optional<Recording> recording(String name, Optional<Goal> goal) {
        if (samples.isEmpty()) {
            return Optional.empty();
        }
        Sample last = samples.get(samples.size() - 1);
        Goal shown = goal.orElse(new Goal(last.state[X], last.state[Y], last.state[Z], Double.NaN));
        Scenario.Entry entry = new Scenario.Entry(requireNonNull(spec), samples.get(0).state, shown);
        Recording recording =
                new Recording(Scenario.of(name, samples.size() * Recording.INTERVAL, last.world, List.of(entry)));
        Iterator<Route> toShow = routes.iterator();
        for (Sample sample : samples) {
            Optional<Route> route = toShow.hasNext() ? Optional.of(toShow.next()) : Optional.empty();
            recording.replaceWorld(sample.world);
            recording.add(List.of(sample.state), List.of(Status.plain(State.resting(sample.state), route)));
        }
        return Optional.of(recording);
    }

    public Optional<Closest> closest() {
        return Optional.of(closest).filter(found -> found.clearance < FAR);
    }

    public long lateTicks() {
        return skips.getCount();
    }

    public long skippedSteps() {
        return skips.getSum();
    }

    /** In seconds. */
    public double longestSkip() {
        return Math.max(0, skips.getMax()) * DriveSettings.STEP;
    }

    public long cutSolves() {
        return cutSolves;
    }
}
