package io.clearway.navigate.sense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.HiddenWorld;
import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Layer;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.motion.SeenGround;
import io.clearway.core.scan.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class StillThingsTest {
    private static final World NOTHING = new World(List.of(), null);
    private static final Convex CRATE = Fixtures.box(4, 2, 0.4, 0.6, 0);

    private static Scan scan(IntToDoubleFunction range) {
        Scan scan = new Scan();
        for (int beam = 0; beam < 450; beam++) {
            if (range.applyAsDouble(beam) >= 0) {
                // Clockwise and wrapped, as real lidars send them.
                scan.add(Math.IEEEremainder(-2 * Math.PI * beam / 450, 2 * Math.PI), range.applyAsDouble(beam), 1);
            }
        }
        return scan;
    }

    private static Survey inTheOpen() {
        return new Survey(SimulatedLidar.Model.flawless(Survey.LD19), NOTHING, HiddenWorld.NONE, time -> Pose.ORIGIN);
    }

    @Test
    void aScanFromARobotThatDrivesAndSpinsLiesOnTheWalls() {
        Returns returns = new Survey(HiddenWorld.NONE, time -> new Pose(1 + 2 * time, 2, 3 * time))
                .until(0.5)
                .perception
                .returns();
        assertThat(returns.count(Returns.Kind.HIT)).isGreaterThan(420);
        for (int beam = 0; beam < returns.size(); beam++) {
            double x = returns.x(beam);
            double y = returns.y(beam);
            if (returns.hit(beam)) {
                assertThat(Math.min(Math.min(x, 6 - x), Math.min(y, 4 - y))).isCloseTo(0, within(0.045));
            }
        }
    }

    @Test
    void aDoorKeepsItsWidthAndItsWallsAreFewPieces() {
        Survey survey = new Survey(
                        Survey.still(Fixtures.door(0.34, 0.1, 0).obstacles()), time -> new Pose(1 + 0.5 * time, 2, 0))
                .until(3.7);
        assertThat(survey.roomAt(3, 2)).isBetween(0.14, 0.17);
        assertThat(survey.perception.obstacles()).hasSizeLessThan(60);
    }

    @Test
    void everySurfaceThatWasSeenFromCloseByIsCovered() {
        for (int seed = 0; seed < 10; seed++) {
            Random random = Fixtures.random(seed);
            World truth = Fixtures.clutter(random);
            double[] at = Fixtures.freePose(random, truth, Fixtures.ROVER_BODY, 0.05);
            Pose lidar = new Pose(at[0], at[1], at[3]).then(Survey.LD19.mount());
            Survey survey = new Survey(Survey.still(truth.obstacles()), time -> new Pose(at[0], at[1], at[3])).until(1);
            World believed = Fixtures.room().with(survey.perception.obstacles());
            for (double angle = 0; angle < 2 * Math.PI; angle += 0.01) {
                double range = truth.cast(lidar.x(), lidar.y(), Math.cos(angle), Math.sin(angle), 0.6);
                Convex spot =
                        Shapes.circle(lidar.x() + range * Math.cos(angle), lidar.y() + range * Math.sin(angle), 0.015);
                // Beams that graze a face land far apart on it.
                double beside = truth.cast(lidar.x(), lidar.y(), Math.cos(angle + 0.01), Math.sin(angle + 0.01), 1);
                if (range < 0.6 && Math.abs(beside - range) < 0.015) {
                    assertThat(believed.near(spot.box(), 0))
                            .as(
                                    "seed %d, angle %.2f, range %.2f, %.3f m off",
                                    seed, angle, range, survey.roomAt(spot.x(0), spot.y(0)))
                            .anyMatch(piece -> Fixtures.distance(piece, spot) <= 0);
                }
            }
        }
    }

    @Test
    void whatIsOutOfSightIsRememberedAndWhatHasGoneIsCleared() {
        HiddenWorld hidden = new HiddenWorld(
                NOTHING,
                List.of(
                        new HiddenWorld.Visitor(List.of(CRATE), new Span(0, 2), List.of()),
                        new HiddenWorld.Visitor(List.of(Fixtures.box(3, 2, 0.1, 2, 0)), new Span(1, 4), List.of())));
        Survey survey = new Survey(hidden, time -> new Pose(2, 2, 0));
        assertThat(survey.until(3.9).roomAt(3.8, 2)).isLessThan(0.02);
        assertThat(survey.until(6).roomAt(3.4, 2)).isGreaterThan(1);
    }

    @Test
    void returnsFromTheRobotItselfAreNoObstaclesAndClearNothing() {
        Survey survey = inTheOpen();
        assertThat(survey.see(scan(beam -> beam > 200 && beam < 250 ? 0.1 : 2))).isTrue();
        assertThat(survey.roomAt(0, 0)).isGreaterThan(1.9);
        SeenGround ground = survey.perception.groundNear(0, 0, 1, 1);
        assertThat(ground.covers(0.5, 0)).isTrue();
        assertThat(ground.covers(-0.5, 0)).isFalse();
    }

    @Test
    void onlyARunOfBeamsWithoutAReturnShowsFreeGround() {
        for (int missing : new int[] {4, 12}) {
            Survey survey = inTheOpen();
            survey.see(scan(beam -> beam >= 100 && beam < 100 + missing ? Scan.NO_RETURN : 0.3));
            double angle = -2 * Math.PI * 101.5 / 450;
            assertThat(survey.perception
                            .groundNear(0, 0, 1, 1)
                            .covers(0.03 + 0.7 * Math.cos(angle), 0.7 * Math.sin(angle)))
                    .isEqualTo(missing == 12);
        }
    }

    @Test
    void theBeamsOfALostPacketShowNothing() {
        Survey survey = inTheOpen();
        survey.see(scan(beam -> beam > 190 && beam < 260 ? -1 : 2));
        assertThat(survey.perception.groundNear(0, 0, 1, 1).covers(-0.6, 0)).isFalse();
        assertThat(survey.perception.groundNear(0, 0, 1, 1).covers(0, 0.6)).isTrue();
    }

    @Test
    void noReturnsAreBlindnessOnlyWhereSomethingShouldBeSeen() {
        Scan empty = scan(beam -> Scan.NO_RETURN);
        assertThat(inTheOpen().see(empty)).isTrue();
        assertThat(new Survey(HiddenWorld.NONE, time -> new Pose(2, 2, 0)).see(empty))
                .isFalse();
        Survey remembering = inTheOpen();
        remembering.see(scan(beam -> 2));
        assertThat(remembering.see(empty)).isFalse();
        assertThat(inTheOpen().see(scan(beam -> 0.06))).as("under a cloth").isFalse();
    }

    @Test
    void oneDeadSectorIsBlindnessWhereAWallWasJustSeenUntilItReturns() {
        for (int first : new int[] {100, 410}) {
            Scan dead = scan(beam -> Math.floorMod(beam - first, 450) < 75 ? Scan.NO_RETURN : 2);
            assertThat(inTheOpen().see(dead)).as("nothing was there").isTrue();
            Survey survey = inTheOpen();
            survey.see(scan(beam -> 2));
            for (int again = 0; again < 10; again++) {
                assertThat(survey.see(dead)).isFalse();
            }
            assertThat(survey.see(scan(beam -> 2))).isTrue();
        }
    }

    @Test
    void oneDeadSectorIsBlindnessWhereTheMapHasAWall() {
        Survey survey = new Survey(HiddenWorld.NONE, time -> new Pose(3, 2, 0));
        assertThat(survey.see(scan(beam -> beam > 75 && beam < 150 ? Scan.NO_RETURN : 1.9)))
                .isFalse();
    }

    @Test
    void aDoorThatOpensOntoNothingIsNoBlindness() {
        Survey survey = inTheOpen();
        survey.see(scan(beam -> 1));
        assertThat(survey.see(scan(beam -> beam > 75 && beam < 150 ? Scan.NO_RETURN : 1)))
                .isTrue();
    }

    @Test
    void beamsWithoutAReturnClearNoFurtherThanTheScanSaysThatItLooked() {
        Scan empty = scan(beam -> Scan.NO_RETURN);
        empty.limitTo(0.5);
        Survey survey = inTheOpen();
        survey.see(empty);
        assertThat(survey.perception.groundNear(0, 0, 1, 1).covers(0.4, 0)).isTrue();
        assertThat(survey.perception.groundNear(0, 0, 1, 1).covers(0.6, 0)).isFalse();
    }

    @Test
    void aSceneThatStandsStillSoonStopsChanging() {
        Survey survey = new Survey(Survey.still(List.of(CRATE)), time -> new Pose(3.4, 2, 0)).until(3);
        List<Layer> layers = new ArrayList<>();
        for (int scan = 0; scan < 20; scan++) {
            layers.addAll(survey.until(3.1 + 0.1 * scan)
                    .perception
                    .near(NOTHING, 3.8, 2, 0.3)
                    .layers());
        }
        assertThat(layers.stream().distinct().count()).isLessThan(layers.size() / 2);
    }
}
