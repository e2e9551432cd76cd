package io.clearway.app.bench;

import static io.clearway.core.model.State.Z;

import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.StepMeter;
import io.clearway.app.config.ScenarioFile;
import io.clearway.core.geometry.Box;
import io.clearway.core.model.State;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Tuning;
import io.clearway.core.qp.Osqp;
import io.clearway.navigate.control.Controller;
import io.clearway.navigate.control.Surroundings;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Times the control step as the paper's Table II does: 20 steps from each of 50 random starts at rest in the maze,
 * the cold first step counted. Routes are searched beforehand, as the paper's A* path is.
 */
public final class TableTwo {
    public static final List<Integer> HORIZONS = List.of(6, 12, 24);
    public static final List<Double> GAMMAS = List.of(0.1, 0.2);
    private static final int STEPS = 20;
    private static final int SEARCH_BUDGET = 3000;
    private static final double LEAST_START_CLEARANCE = 0.01;

    /** A shape of the table, the example that holds it, and the paper's mean milliseconds by horizon, then gamma. */
    public record Shape(String name, String example, List<Double> paperMillis) {
        public boolean flat() {
            return !name.endsWith("3d");
        }
    }

    public static final List<Shape> SHAPES = List.of(
            new Shape("rectangle", "maze", List.of(5.016, 4.819, 11.406, 10.917, 30.592, 31.278)),
            new Shape("triangle", "maze-triangle", List.of(4.326, 4.457, 10.254, 10.318, 25.212, 25.065)),
            new Shape("l-shape", "maze-l-shape", List.of(9.755, 9.822, 23.326, 22.634, 58.877, 65.218)),
            new Shape("l-shape-3d", "maze-3d", List.of(6.551, 6.732, 13.786, 14.488, 28.124, 28.213)));

    /** One cell's measurements, over however many rounds it has been run. */
    public static final class Cell implements AutoCloseable {
        public final Shape shape;
        public final int horizon;
        public final double gamma;
        public final StepMeter meter = new StepMeter();
        private final Controller controller;
        private final Surroundings surroundings;
        private final List<Route> routes;
        private final List<Osqp> solvers = new ArrayList<>();
        private final double[] state = new double[State.SIZE];
        private long solves;
        private long iterations;
        private long solverNanos;
        private long refused;

        private Cell(Shape shape, Scenario scenario, List<Route> routes, int horizon, double gamma) {
            this.shape = shape;
            this.routes = routes;
            this.horizon = horizon;
            this.gamma = gamma;
            RobotSpec spec = scenario.robots().get(0).spec();
            Tuning given = spec.tuning();
            controller = new Controller(
                    spec.with(new Tuning(given.dt(), horizon, List.of(gamma), given.cruiseSpeed(), given.margin())),
                    given.dt(),
                    program -> {
                        solvers.add(new Osqp(program, Controller.SOLVER));
                        return solvers.get(0);
                    });
            surroundings = new Surroundings(scenario.world());
        }

        /** Drives from every start once. */
        public void round(boolean counted) {
            Osqp solver = solvers.get(0);
            for (Route route : routes) {
                State.copy(route.state(0), state);
                controller.follow(route);
                for (int step = 0; step < STEPS; step++) {
                    long solvesBefore = solver.solves();
                    long iterationsBefore = solver.iterations();
                    long nanosBefore = solver.nanos();
                    long bytes = StepMeter.allocated();
                    long began = System.nanoTime();
                    Controller.Outcome outcome = controller.step(state, surroundings);
                    long took = System.nanoTime() - began;
                    if (counted) {
                        meter.record(took, StepMeter.allocated() - bytes);
                        solves += solver.solves() - solvesBefore;
                        iterations += solver.iterations() - iterationsBefore;
                        solverNanos += solver.nanos() - nanosBefore;
                        refused += outcome == Controller.Outcome.REFUSED ? 1 : 0;
                    }
                    State.copy(controller.next(), state);
                }
            }
        }

        public double paperMillis() {
            return shape.paperMillis.get(HORIZONS.indexOf(horizon) * GAMMAS.size() + GAMMAS.indexOf(gamma));
        }

        public double qpsPerStep() {
            return (double) solves / meter.steps();
        }

        public double iterationsPerQp() {
            return (double) iterations / solves;
        }

        public double solverShare() {
            return solverNanos / 1e3 / (meter.meanMicros() * meter.steps());
        }

        /** The share of steps whose plan the safety check refused. */
        public double refusedShare() {
            return (double) refused / meter.steps();
        }

        @Override
        public void close() {
            controller.close();
        }
    }

    private TableTwo() {}

    public static List<Cell> cells(Shape shape, int trials) {
        Scenario scenario = ScenarioFile.example(shape.example);
        List<Route> routes = routes(scenario, trials);
        return HORIZONS.stream()
                .flatMap(horizon -> GAMMAS.stream().map(gamma -> new Cell(shape, scenario, routes, horizon, gamma)))
                .toList();
    }

    /** Starts without a route, or so near the goal that they would finish early, are drawn again: they cost no solve. */
    private static List<Route> routes(Scenario scenario, int trials) {
        Scenario.Entry robot = scenario.robots().get(0);
        Box box = scenario.world().extent();
        Proximity proximity = new Proximity(robot.spec().body());
        Random random = new Random(1);
        List<Route> routes = new ArrayList<>();
        while (routes.size() < trials) {
            double[] start = State.atRest(
                    random.nextDouble(box.minX, box.maxX),
                    random.nextDouble(box.minY, box.maxY),
                    random.nextDouble(-Math.PI, Math.PI));
            start[Z] = box.minZ + random.nextDouble() * box.depth();
            if (proximity.clearance(scenario.world(), start, LEAST_START_CLEARANCE) >= LEAST_START_CLEARANCE
                    && RoutePlanner.plan(
                                    RouteRequest.alone(robot.spec(), scenario.world(), start, robot.goal()),
                                    SEARCH_BUDGET)
                            instanceof RouteResult.Found found
                    && found.route().duration() > STEPS * robot.spec().tuning().dt()) {
                routes.add(found.route());
            }
        }
        return routes;
    }
}
