package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static io.clearway.core.model.State.YAW_RATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.StepMeter;
import io.clearway.app.config.ScenarioFile;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Dynamics;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.qp.Osqp;
import io.clearway.core.qp.QpSolver;
import io.clearway.core.qp.QuadraticProgram;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongConsumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ControllerTest {
    private static final double PERIOD = 0.05;
    private static final Map<String, Route> ROUTES = new HashMap<>();

    enum Sabotage {
        NONE,
        FAILS,
        NOISE,
        HUGE,
        NAN,
        FULL_AHEAD
    }

    /** The real solver, which goes wrong in bursts. */
    private static Function<QuadraticProgram, QpSolver> solver(Sabotage sabotage, Random random) {
        return program -> new QpSolver() {
            private final Osqp real = new Osqp(program, Controller.SOLVER);
            private boolean broken;

            @Override
            public boolean solve(int mostIterations) {
                boolean solved = real.solve(mostIterations);
                broken ^= random.nextInt(25) == 0;
                if (!broken || sabotage == Sabotage.NONE) {
                    return solved;
                }
                for (int i = 0; i < program.primal.length; i++) {
                    program.primal[i] = sabotage == Sabotage.NAN
                            ? Double.NaN
                            : sabotage == Sabotage.HUGE
                                    ? 2143289344
                                    : sabotage == Sabotage.NOISE ? random.nextDouble() * 4 - 2 : 5;
                }
                return sabotage != Sabotage.FAILS;
            }

            @Override
            public long iterations() {
                return real.iterations();
            }

            @Override
            public void close() {
                real.close();
            }
        };
    }

    /** A straight line at full speed, whatever is in the way. */
    private static Route reckless(RobotSpec spec, double[] start) {
        double[] from = start.clone();
        double[] to =
                State.atRest(start[X] + 10 * Math.cos(start[YAW]), start[Y] + 10 * Math.sin(start[YAW]), start[YAW]);
        from[SPEED] = to[SPEED] = spec.limits().speed();
        return new Route(new double[] {0, 10 / from[SPEED]}, new double[][] {from, to}, spec.radius());
    }

    @Property(tries = 120, seed = "1")
    void nothingIsEverTouchedWhateverTheSolverAndTheRouteDo(@ForAll long seed, @ForAll Sabotage sabotage) {
        Random random = Fixtures.random(seed);
        RobotSpec spec = Fixtures.anyRobot(random);
        World world = Fixtures.clutter(random);
        double[] state = Fixtures.freePose(random, world, spec.body(), 0.02);
        double[] goal = Fixtures.freePose(random, world, spec.body(), 0.05);
        Route route = random.nextBoolean()
                        && RoutePlanner.plan(RouteRequest.alone(spec, world, state, Goal.at(goal[X], goal[Y])), 500)
                                instanceof RouteResult.Found found
                ? found.route()
                : reckless(spec, state);
        Surroundings surroundings = new Surroundings(world);
        Dynamics dynamics = spec.dynamics();
        Limits limits = spec.limits();
        double[] between = new double[State.SIZE];
        try (Controller controller = new Controller(spec, PERIOD, solver(sabotage, random))) {
            controller.follow(route);
            for (int step = 0; step < 160; step++) {
                controller.step(state, surroundings);
                double[] next = controller.next();
                assertThat(next[SPEED])
                        .isBetween(-limits.reverseSpeed() - 1e-9, limits.speed() + 1e-9)
                        .isCloseTo(state[SPEED], within(limits.accel() * PERIOD + 1e-9));
                assertThat(Math.abs(next[YAW_RATE] - state[YAW_RATE]))
                        .isLessThanOrEqualTo(limits.turnAccel() * PERIOD + 1e-9);
                for (int part = 1; part <= 5; part++) {
                    dynamics.within(state, next, PERIOD, part / 5.0, between);
                    assertThat(Fixtures.clearance(world, spec.body(), between))
                            .isGreaterThan(0.5 * spec.tuning().margin());
                }
                State.copy(between, state);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Sabotage.class)
    void aStepAllocatesNothingAfterWarmUp(Sabotage sabotage) throws Exception {
        for (String example : List.of("maze-l-shape", "maze-3d")) {
            Scenario scenario = ScenarioFile.example(example);
            Scenario.Entry robot = scenario.robots().get(0);
            Route route = ROUTES.computeIfAbsent(
                    example,
                    name -> ((RouteResult.Found) RoutePlanner.plan(
                                    RouteRequest.alone(robot.spec(), scenario.world(), robot.start(), robot.goal())))
                            .route());
            Surroundings surroundings = new Surroundings(scenario.world());
            Controller.Outcome wanted =
                    sabotage == Sabotage.NONE ? Controller.Outcome.DRIVING : Controller.Outcome.REFUSED;
            Fixtures.assertAllocatesNothing(() -> {
                try (Controller controller = new Controller(robot.spec(), PERIOD, solver(sabotage, new Random(1)))) {
                    double[] state = robot.start().clone();
                    int exercised = 0;
                    long before = StepMeter.allocated();
                    for (int step = 0; step < 1500; step++) {
                        if (step % 500 == 0) {
                            State.copy(robot.start(), state);
                            controller.follow(route);
                        }
                        exercised += controller.step(state, surroundings) == wanted ? 1 : 0;
                        State.copy(controller.next(), state);
                    }
                    long allocated = StepMeter.allocated() - before;
                    assertThat(exercised).isGreaterThan(50);
                    return allocated;
                }
            });
        }
    }

    @Test
    void aSqueezeCostsLessThanTwoFullSolvesAStep() {
        LongSummaryStatistics iterations = new LongSummaryStatistics();
        driveAt(new Surroundings(Fixtures.room(Fixtures.box(2.5, 2, 1, 1, 0.5))), iterations);
        assertThat(iterations.getMax()).isBetween(50L, 99L);
    }

    private static double[] driveAt(Surroundings surroundings) {
        return driveAt(surroundings, iterations -> {});
    }

    /** Where the robot ends after five seconds on a reckless route along y = 2. */
    private static double[] driveAt(Surroundings surroundings, LongConsumer iterationsOfAStep) {
        RobotSpec spec = Fixtures.rover("r");
        QpSolver[] solver = new QpSolver[1];
        double[] state = State.atRest(1, 2, 0);
        try (Controller controller =
                new Controller(spec, PERIOD, program -> solver[0] = new Osqp(program, Controller.SOLVER))) {
            controller.follow(reckless(spec, state));
            for (int step = 0; step < 100; step++) {
                long before = solver[0].iterations();
                controller.step(state, surroundings);
                iterationsOfAStep.accept(solver[0].iterations() - before);
                State.copy(controller.next(), state);
            }
        }
        return state;
    }

    @Test
    void theBodyStaysInsideItsTerritory() {
        Surroundings surroundings = new Surroundings(Fixtures.room());
        surroundings.territory =
                new Polygon[] {(Polygon) Fixtures.box(1.2, 2, 1, 0.5, 0), (Polygon) Fixtures.box(1.7, 2, 1, 0.5, 0)};
        assertThat(driveAt(surroundings)[X]).isBetween(1.9, 2.2 - 0.15);
    }

    @Test
    void uncertaintyWidensTheMargin() {
        Surroundings surroundings = new Surroundings(Fixtures.room(Fixtures.box(2.5, 2, 1, 4, 0)));
        surroundings.uncertainty = 0.1;
        assertThat(Fixtures.clearance(
                        Fixtures.room(Fixtures.box(2.4, 2, 1, 4, 0)), Fixtures.ROVER_BODY, driveAt(surroundings)))
                .isBetween(0.0, 0.05);
    }

    @Test
    void aPeersPredictionIsAnObstacleInTheBarrierRows() {
        Surroundings surroundings = new Surroundings(Fixtures.room());
        Body wide = new Body(List.of(Fixtures.box(0, 0, 0.2, 3, 0)));
        // It is far away now, and predicted to be in the way from half a second on.
        surroundings.peers = new MovingObstacle[] {
            new MovingObstacle(
                    new PlacedBody(wide),
                    wide.radius(),
                    List.of(new double[] {2, 30, 0}, new double[] {2, 2, 0}),
                    0,
                    0.1)
        };
        assertThat(driveAt(surroundings)[X]).isBetween(1.5, 1.8);
    }
}
