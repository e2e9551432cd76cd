package io.clearway.navigate.sense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.Mover;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MovingThingsTest {
    private static final List<Convex> PERSON = List.of(Shapes.circle(0, 0, 0.25));
    private static final List<Convex> LEGS = List.of(Shapes.circle(-0.1, 0, 0.05), Shapes.circle(0.1, 0, 0.05));
    private static final List<Convex> CART = List.of(Fixtures.box(0, 0, 0.6, 0.4, 0.3));

    private static Survey watching(List<Convex> still, HiddenWorld.Visitor... walkers) {
        return new Survey(
                new HiddenWorld(new World(still, null), List.of(walkers)), time -> new Pose(1 + 0.3 * time, 2, time));
    }

    private static HiddenWorld.Visitor walker(List<Convex> shape, double x, double y, double vx, double vy) {
        return Survey.walker(shape, new Point(x, y), new Point(x + 10 * vx, y + 10 * vy), new Span(0, 10));
    }

    @Test
    void thingsThatCrossApproachOrRecedeAreTrackedAndLeaveNoTrail() {
        for (List<Convex> shape : List.of(PERSON, LEGS, CART)) {
            for (double[] velocity : new double[][] {{0, 1.2}, {-0.8, 0}, {0.3, 0.15}}) {
                Survey survey = watching(List.of(), walker(shape, 3.5, 1, velocity[0], velocity[1]))
                        .until(1.5);
                assertThat(survey.perception.movers())
                        .as("shape %d at %.1f", shape.get(0).size() + shape.size(), velocity[0])
                        .hasSize(1);
                Mover mover = survey.perception.movers().get(0);
                assertThat(Math.hypot(mover.vx() - velocity[0], mover.vy() - velocity[1]))
                        .isLessThan(Mover.STRAY);
                assertThat(Math.hypot(mover.xAt(1.5) - 3.5 - 1.5 * velocity[0], mover.yAt(1.5) - 1 - 1.5 * velocity[1]))
                        .isLessThan(0.15);
                assertThat(survey.until(2.5).roomAt(3.5, 1)).isGreaterThan(1);
            }
        }
    }

    @Test
    void twoWhoWalkSideBySideAreTwo() {
        Survey survey = watching(List.of(), walker(PERSON, 5, 1.75, -1, 0), walker(PERSON, 5, 2.25, -1, 0))
                .until(1.5);
        assertThat(survey.perception.movers())
                .hasSize(2)
                .allSatisfy(mover -> assertThat(mover.radius()).isCloseTo(0.25, within(0.06)));
    }

    @Test
    void someoneBehindAPillarIsPredictedAndKeepsTheirId() {
        Survey survey = watching(List.of(Fixtures.box(2.6, 2, 0.2, 0.5, 0)), walker(PERSON, 4, 0.4, 0, 1));
        int id = survey.until(0.7).perception.movers().get(0).id();
        Mover unseen = survey.until(1.8).perception.movers().get(0);
        assertThat(unseen.time()).isLessThan(1.6);
        assertThat(unseen.yAt(1.8)).isCloseTo(2.2, within(0.25));
        assertThat(survey.until(2.8).perception.movers()).extracting(Mover::id).containsExactly(id);
    }

    @Test
    void someoneWhoStopsBecomesAStillThing() {
        HiddenWorld.Visitor stopping = new HiddenWorld.Visitor(
                PERSON,
                new Span(0, 9),
                List.of(
                        new HiddenWorld.Waypoint(0, new Point(4, 1)),
                        new HiddenWorld.Waypoint(1, new Point(4, 2)),
                        new HiddenWorld.Waypoint(9, new Point(4, 2))));
        Survey survey = watching(List.of(), stopping).until(3);
        assertThat(survey.perception.movers()).isEmpty();
        assertThat(survey.roomAt(3.75, 2)).isLessThan(0.02);
    }

    @Test
    void chairLegsThatFallBetweenTheBeamsNeverSeemToMove() {
        for (int seed = 0; seed < 8; seed++) {
            Random random = Fixtures.random(seed);
            List<Convex> legs = IntStream.range(0, 40)
                    .<Convex>mapToObj(i -> Shapes.circle(
                            2 + 0.45 * (i % 5), 0.425 + 0.45 * Math.floorDiv(i, 5) + random.nextDouble(0.05), 0.01))
                    .toList();
            Survey survey =
                    new Survey(Survey.still(legs), time -> new Pose(0.5 + 0.6 * time, 2, 0.3 * Math.sin(2 * time)));
            for (double time = 0; time < 7; time += 0.1) {
                assertThat(survey.until(time).perception.movers()).isEmpty();
            }
        }
    }

    @Test
    void clutterThatARobotDrivesPastNeverSeemsToMove() {
        for (int seed = 0; seed < 8; seed++) {
            List<Convex> things = Fixtures.clutter(Fixtures.random(seed)).obstacles().stream()
                    .filter(thing -> thing.box().minY > 2.25 || thing.box().maxY < 1.75)
                    .toList();
            Survey survey = new Survey(Survey.still(things), time -> new Pose(0.5 + time, 2, 2 * time));
            for (double time = 0.1; time < 5; time += 0.1) {
                assertThat(survey.until(time).perception.movers())
                        .as("seed %d", seed)
                        .isEmpty();
            }
        }
    }
}
