package io.clearway.adapter.sim;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** A lidar that casts each beam at its own time, from the true pose into the true world. Only ranges come out of it. */
public final class SimulatedLidar {
    /**
     * A lidar, and what goes wrong with it.
     *
     * @param loss the share of beams that give no return
     * @param dropouts when it sends nothing
     * @param blind when it sends scans without a return
     */
    public record Model(LidarSettings settings, double loss, List<Span> dropouts, List<Span> blind) {
        public static Model flawless(LidarSettings settings) {
            return new Model(settings, 0, List.of(), List.of());
        }
    }

    /** A shape that is shifted in a straight line during one step. */
    private record Passing(Polygon shape, Point from, Point to) {}

    private static final Point STILL = new Point(0, 0);

    private final Model model;
    private final World fixed;
    private final List<HiddenWorld.Visitor> visitors = new ArrayList<>();
    private final SplittableRandom random;
    private final Scan scan = new Scan();
    private Pose before = Pose.ORIGIN;
    private double observedAt = Double.NaN;
    private double firstBeamAt;
    private long beamsCast;
    private volatile double scenarioStart;

    public SimulatedLidar(Model model, World known, List<Scenario.Appearing> appearing, HiddenWorld hidden, long seed) {
        this.model = model;
        fixed = known.withLayers(hidden.fixed().layers());
        visitors.addAll(hidden.visitors());
        appearing.forEach(late ->
                visitors.add(new HiddenWorld.Visitor(late.pieces(), new Span(late.time(), late.until()), List.of())));
        random = new SplittableRandom(seed);
    }

    /** Sets the time from which the scenario's times count. Until then, the world stands as it does at its start. */
    public void startScenarioAt(double time) {
        scenarioStart = time;
    }

    /**
     * Casts the beams that were due since the last call, and hands over each scan that they complete.
     *
     * @param others the bodies of the other robots, where they now are
     */
    public void observe(double time, Pose robot, List<Convex> others, Consumer<Scan> receiver) {
        LidarSettings lidar = model.settings;
        Pose now = robot.then(lidar.mount());
        if (Double.isNaN(observedAt)) {
            firstBeamAt = time;
        } else if (time > observedAt) {
            Pose after = new Pose(now.x(), now.y(), before.yaw() + State.wrap(now.yaw() - before.yaw()));
            List<Passing> passing = passing(time, others);
            double interval = 1 / (lidar.rate() * lidar.beams());
            for (double due; (due = firstBeamAt + (beamsCast + 1) * interval) <= time + 1e-9; beamsCast++) {
                double share = (due - observedAt) / (time - observedAt);
                double angle = lidar.fov() * ((scan.size() + 0.5) / lidar.beams() - 0.5);
                double range = cast(before.toward(after, share), angle, passing, share);
                scan.add(angle, measured(range, due - scenarioStart), due);
                if (scan.size() == lidar.beams()) {
                    if (!during(model.dropouts, due - scenarioStart)) {
                        receiver.accept(scan);
                    }
                    scan.clear();
                }
            }
        }
        before = now;
        observedAt = time;
    }

    private List<Passing> passing(double time, List<Convex> others) {
        double from = Math.max(0, observedAt - scenarioStart);
        double to = Math.max(0, time - scenarioStart);
        List<Passing> passing = new ArrayList<>();
        others.forEach(part -> passing.add(new Passing((Polygon) part, STILL, STILL)));
        for (HiddenWorld.Visitor visitor : visitors) {
            if (visitor.stay().contains(to)) {
                for (Convex piece : visitor.pieces()) {
                    passing.add(new Passing((Polygon) piece, visitor.shiftAt(from), visitor.shiftAt(to)));
                }
            }
        }
        return passing;
    }

    private double cast(Pose lidar, double angle, List<Passing> passing, double share) {
        double dx = Math.cos(lidar.yaw() + angle);
        double dy = Math.sin(lidar.yaw() + angle);
        double range = Double.POSITIVE_INFINITY;
        for (int i = 0; i < passing.size(); i++) {
            Passing thing = passing.get(i);
            double x = lidar.x() - thing.from.x() - share * (thing.to.x() - thing.from.x());
            double y = lidar.y() - thing.from.y() - share * (thing.to.y() - thing.from.y());
            range = Math.min(range, thing.shape.cast(x, y, dx, dy));
        }
        return fixed.cast(lidar.x(), lidar.y(), dx, dy, Math.min(range, 2 * model.settings.maxRange()));
    }

    private double measured(double range, double scenarioTime) {
        LidarSettings lidar = model.settings;
        if (during(model.blind, scenarioTime) || (model.loss > 0 && random.nextDouble() < model.loss)) {
            return Scan.NO_RETURN;
        }
        double noisy = range + lidar.noise() * random.nextGaussian();
        return noisy >= lidar.minRange() && noisy <= lidar.maxRange() ? noisy : Scan.NO_RETURN;
    }

    private static boolean during(List<Span> spans, double time) {
        return !spans.isEmpty() && spans.stream().anyMatch(span -> span.contains(time));
    }
}
