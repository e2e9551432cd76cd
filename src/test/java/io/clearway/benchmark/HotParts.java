package io.clearway.benchmark;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.YAW;

import io.clearway.adapter.sim.Scenario;
import io.clearway.app.config.ScenarioFile;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Dynamics;
import io.clearway.core.model.State;
import io.clearway.core.motion.NearestContacts;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Sweep;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixRMaj;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** JMH benchmarks of a step and its hot parts, at poses all along the route through the maze. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(org.openjdk.jmh.annotations.Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class HotParts {
    @Param({"maze-l-shape", "maze-3d"})
    public String example;

    private final NearestContacts contacts = new NearestContacts(4);
    private final DMatrixRMaj byState = new DMatrixRMaj(State.POSE_SIZE, State.SIZE);
    private final DMatrixRMaj byInput = new DMatrixRMaj(State.POSE_SIZE, State.SIZE);
    private final double[] after = new double[State.SIZE];
    private World world;
    private Route route;
    private MazeDrive drive;
    private PlacedBody body;
    private Dynamics dynamics;
    private Sweep sweep;
    private int node;

    @Setup
    public void setUp() {
        Scenario scenario = ScenarioFile.example(example);
        RobotSpec spec = scenario.robots().get(0).spec();
        world = scenario.world();
        route = MazeDrive.route(scenario);
        drive = new MazeDrive(scenario);
        body = new PlacedBody(spec.body());
        dynamics = spec.dynamics();
        sweep = new Sweep(spec.body(), dynamics);
    }

    @TearDown
    public void tearDown() {
        drive.close();
    }

    private double[] nextState() {
        node = (node + 1) % route.size();
        State.copy(route.state(node), after);
        return route.state(node);
    }

    @Benchmark
    public Object wholeStep() {
        return drive.step();
    }

    @Benchmark
    public int contactsOfOneStage() {
        contacts.find(world, body.place(nextState()), 0.05);
        return contacts.count();
    }

    @Benchmark
    public double jacobiansOfOneStage() {
        dynamics.linearise(nextState(), after, 0.1, byState, byInput);
        return byState.get(X, YAW);
    }

    @Benchmark
    public boolean sweepOfOneStage() {
        double[] state = nextState();
        dynamics.advance(state, after, 0.1);
        sweep.begin(state, 0.002, Double.POSITIVE_INFINITY);
        return sweep.clear(world, state, after, 0.1);
    }
}
