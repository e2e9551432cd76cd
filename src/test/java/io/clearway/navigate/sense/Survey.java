package io.clearway.navigate.sense;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/** A rover that is carried along a given path with a simulated lidar, and what it makes of the scans. */
public final class Survey {
    public static final LidarSettings LD19 =
            new LidarSettings(new Pose(0.03, 0, 0), LidarSettings.FULL_TURN, 450, 0.05, 12, 10, 0.01);

    private static final double STEP = 0.01;

    public final Perception perception;
    private final World known;
    private final SimulatedLidar lidar;
    private final DoubleFunction<Pose> path;
    private long step;

    public Survey(SimulatedLidar.Model model, World known, HiddenWorld hidden, DoubleFunction<Pose> path) {
        perception = new Perception(
                Fixtures.rover("r"),
                model.settings(),
                new Accuracy(model.settings().noise(), 0, 0));
        lidar = new SimulatedLidar(model, known, List.of(), hidden, 1);
        this.known = known;
        this.path = path;
    }

    /** In {@link Fixtures#room}, with an LD19 that loses 2% of its beams. */
    public Survey(HiddenWorld hidden, DoubleFunction<Pose> path) {
        this(new SimulatedLidar.Model(LD19, 0.02, List.of(), List.of()), Fixtures.room(), hidden, path);
    }

    public static HiddenWorld still(List<Convex> things) {
        return new HiddenWorld(new World(things, null), List.of());
    }

    public static HiddenWorld.Visitor walker(List<Convex> shape, Point from, Point to, Span during) {
        return new HiddenWorld.Visitor(
                shape,
                during,
                List.of(new HiddenWorld.Waypoint(during.from(), from), new HiddenWorld.Waypoint(during.to(), to)));
    }

    public boolean see(Scan scan) {
        return perception.see(scan, path, known, List.of());
    }

    public Survey until(double time) {
        return until(time, this::see);
    }

    public Survey until(double time, Consumer<Scan> receiver) {
        for (; step * STEP <= time + STEP / 2; step++) {
            lidar.observe(step * STEP, path.apply(step * STEP), List.of(), receiver);
        }
        return this;
    }

    /** The distance from a place to the nearest thing that is remembered. */
    public double roomAt(double x, double y) {
        return perception.obstacles().stream()
                .mapToDouble(piece -> piece.distanceToPoint(x, y, 0))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }
}
