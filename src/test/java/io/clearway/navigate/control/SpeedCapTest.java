package io.clearway.navigate.control;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.StepMeter;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.SlowZone;
import io.clearway.core.motion.SpeedCaps;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SpeedCapTest {
    private static final double PERIOD = 0.05;
    private static final RobotSpec ROVER = Fixtures.rover("rover");

    private final List<double[]> states = new ArrayList<>();
    private int refused;
    private long allocated;

    /** Drives across an empty room, under caps that depend on how far the robot has come. */
    private void drive(RobotSpec spec, double yaw, DoubleFunction<SpeedCaps> capsAtX) {
        states.clear();
        refused = 0;
        allocated = 0;
        double[] state = State.atRest(0.7, 2, yaw);
        Surroundings surroundings = new Surroundings(Fixtures.room());
        try (Controller controller = new Controller(spec, PERIOD)) {
            controller.follow(((RouteResult.Found)
                            RoutePlanner.plan(RouteRequest.alone(spec, surroundings.world, state, Goal.at(5.3, 2))))
                    .route());
            while (!controller.finished() && states.size() < 3000) {
                surroundings.caps = capsAtX.apply(state[X]);
                long before = StepMeter.allocated();
                refused += controller.step(state, surroundings) == Controller.Outcome.REFUSED ? 1 : 0;
                allocated += StepMeter.allocated() - before;
                assertThat(controller.stalled()).isFalse();
                State.copy(controller.next(), state);
                states.add(state.clone());
            }
        }
        assertThat(state[X]).isBetween(5.1, 5.5);
    }

    private static SlowZone band(double from, double to, double speed) {
        return new SlowZone(List.of(Fixtures.box((from + to) / 2, 2, to - from, 4, 0)), speed);
    }

    private double topSpeedOn(RobotSpec spec, SlowZone zone) {
        World ground = new World(zone.pieces(), null);
        return states.stream()
                .filter(state -> Fixtures.clearance(ground, spec.body(), state) <= 0)
                .mapToDouble(state -> Math.abs(state[SPEED]))
                .max()
                .orElse(0);
    }

    @Property(tries = 12, seed = "1")
    void noPartOfAnyRobotIsEverInAZoneTooFast(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        RobotSpec spec = Fixtures.anyRobot(random);
        List<SlowZone> zones = Stream.generate(() -> new SlowZone(
                        List.<Convex>of(Fixtures.box(
                                random.nextDouble(1, 5),
                                random.nextDouble(1.5, 2.5),
                                random.nextDouble(0.01, 0.6),
                                random.nextDouble(0.5, 2),
                                random.nextDouble(3))),
                        random.nextDouble(0.08, 0.4)))
                .limit(3)
                .toList();
        SpeedCaps caps = SpeedCaps.of(zones);
        drive(spec, random.nextDouble(-3, 3), x -> caps);
        zones.forEach(zone -> assertThat(topSpeedOn(spec, zone)).isLessThanOrEqualTo(zone.speed()));
        assertThat(refused).isLessThanOrEqualTo(2);
    }

    @Test
    void itCostsLittleMoreTimeThanTheZoneItselfAndMakesNoGarbage() throws Exception {
        SlowZone zone = band(2.5, 3.5, 0.2);
        SpeedCaps caps = SpeedCaps.of(List.of(zone));
        Fixtures.assertAllocatesNothing(() -> {
            drive(ROVER, 0, x -> caps);
            return allocated;
        });
        // With the body's length, 1.3 m are driven at 0.2 m/s and 3.3 m at 0.6 m/s; changes of speed cost 1.1 s.
        assertThat(states.size() * PERIOD).isBetween(13.0, 14.6);
        assertThat(topSpeedOn(ROVER, zone)).isBetween(0.19, 0.2);
        assertThat(refused).isZero();
    }

    @Test
    void aCrawlIsNotTakenForBeingStuck() {
        SlowZone zone = band(3, 3.01, SlowZone.LEAST_SPEED);
        SpeedCaps caps = SpeedCaps.of(List.of(zone));
        drive(ROVER, 0, x -> caps);
        assertThat(topSpeedOn(ROVER, zone)).isLessThanOrEqualTo(zone.speed());
    }

    @Test
    void aZoneBesideTheRouteCostsNothing() {
        drive(ROVER, 0, x -> SpeedCaps.NONE);
        int steps = states.size();
        SpeedCaps beside = SpeedCaps.of(List.of(new SlowZone(List.of(Fixtures.box(3, 2.8, 6, 1, 0)), 0.1)));
        drive(ROVER, 0, x -> beside);
        assertThat(states).hasSize(steps);
    }

    @Test
    void aCapThatComesWhileDrivingIsReachedWithinTheBrakingDistance() {
        for (SpeedCaps caps : List.of(new SpeedCaps(0.2, List.of()), SpeedCaps.of(List.of(band(0, 6, 0.2))))) {
            drive(ROVER, 0, x -> x > 2 && x < 3 ? caps : SpeedCaps.NONE);
            assertThat(topSpeedOn(ROVER, band(2.5, 2.8, 1))).isBetween(0.19, 0.2);
            assertThat(topSpeedOn(ROVER, band(4, 4.5, 1))).isGreaterThan(0.55);
        }
    }
}
