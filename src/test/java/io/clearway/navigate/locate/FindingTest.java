package io.clearway.navigate.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.Building.Block;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FindingTest {
    private static final int SEEDS = Integer.getInteger("seeds", 8);
    private static final Building FLAT = Building.flat();
    private static final SurfaceMap FLAT_MAP = ShapeSurfaces.of(FLAT.world());
    /** The same after half a turn about its middle. */
    private static final Building SYMMETRIC = new Building(
            12,
            6,
            List.of(
                    new Block(5.9, 0, 6.1, 2.5),
                    new Block(5.9, 3.5, 6.1, 6),
                    new Block(2, 0, 3, 1),
                    new Block(9, 5, 10, 6)),
            12);

    /** Whether a place was claimed. A wrong one fails the test. */
    private static boolean claims(Fix fix, Pose truth) {
        if (fix instanceof Fix.Known known) {
            assertThat(Odometry.size(Odometry.step(truth, known.pose())))
                    .as("%s claimed at %s", known.pose(), truth)
                    .isLessThan(0.1);
        }
        return fix instanceof Fix.Known;
    }

    private static boolean standsAndClaims(Locator locator, Building building, Pose truth, int scans, Random random) {
        boolean claimed = false;
        for (int scan = 0; scan < scans; scan++) {
            claimed = claims(locator.step(Pose.ORIGIN, building.look(truth, random)), truth);
        }
        return claimed;
    }

    private static List<Block> people(Building building, int count, Random random) {
        return random.ints(count)
                .mapToObj(unused -> building.anywhere(random))
                .map(at -> new Block(at.x() - 0.15, at.y() - 0.15, at.x() + 0.15, at.y() + 0.15))
                .toList();
    }

    @Test
    void aRobotThatIsCarriedAwayClaimsNothingUntilItIsFoundAgain() {
        int found = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            Pose before = FLAT.anywhere(random);
            Locator locator = new Locator(FLAT_MAP, Odometry.WHEELS, List.of(before));
            assertThat(standsAndClaims(locator, FLAT, before, 3, random)).isTrue();
            Building busy = FLAT.with(people(FLAT, 2, random));
            found += standsAndClaims(locator, busy, busy.anywhere(random), 16, random) ? 1 : 0;
        }
        assertThat(found).isGreaterThanOrEqualTo(SEEDS * 3 / 4);
    }

    @Test
    void inASymmetricBuildingItStaysUnsureWhateverStandsAbout() {
        SurfaceMap map = ShapeSurfaces.of(SYMMETRIC.world());
        List<Pose> tour = Building.tour(2, 3, 8, 3, 9, 1.5);
        for (int seed = 0; seed < SEEDS / 2; seed++) {
            Random random = new Random(seed);
            Building busy = SYMMETRIC.with(people(SYMMETRIC, seed % 6, random));
            Locator locator = new Locator(map, Odometry.WHEELS, List.of());
            for (int i = 0; i < tour.size(); i++) {
                assertThat(locator.step(Building.rolled(tour, i), busy.look(tour.get(i), random)))
                        .as("seed %d, scan %d", seed, i)
                        .isInstanceOf(Fix.Unknown.class);
            }
        }
    }

    @Test
    void oneCupboardBreaksTheSymmetryOnceItIsSeen() {
        Building building = SYMMETRIC.with(List.of(new Block(7, 0, 8, 1)));
        Locator locator = new Locator(ShapeSurfaces.of(building.world()), Odometry.WHEELS, List.of());
        Random random = new Random(3);
        List<Pose> tour = Building.tour(1.85, 0.2, 1, 3, 8, 3);
        assertThat(locator.step(Pose.ORIGIN, building.look(tour.get(0), random)))
                .isEqualTo(Fix.Unknown.AMBIGUOUS);
        boolean claimed = false;
        for (int i = 1; i < tour.size(); i++) {
            claimed = claims(locator.step(Building.rolled(tour, i), building.look(tour.get(i), random)), tour.get(i));
        }
        assertThat(claimed).isTrue();
    }

    @Test
    void theUsersWordSettlesWhatTheScansCannot() {
        Locator locator = new Locator(ShapeSurfaces.of(SYMMETRIC.world()), Odometry.WHEELS, List.of());
        Pose truth = new Pose(3, 3, 1);
        Random random = new Random(1);
        assertThat(standsAndClaims(locator, SYMMETRIC, truth, 5, random)).isFalse();
        locator.startAt(new Pose(3.3, 2.8, 1.3));
        assertThat(standsAndClaims(locator, SYMMETRIC, truth, 1, random)).isTrue();
    }

    @Test
    void aRememberedPlaceIsCheckedBeforeItIsTrusted() {
        Building building = SYMMETRIC.with(List.of(new Block(7, 0, 8, 1)));
        SurfaceMap map = ShapeSurfaces.of(building.world());
        Pose truth = new Pose(8, 2.5, 0);
        Pose lookAlike = new Pose(4, 3.5, Math.PI);
        Random random = new Random(1);
        assertThat(standsAndClaims(
                        new Locator(map, Odometry.WHEELS, List.of(lookAlike, truth)), building, truth, 1, random))
                .isTrue();
        assertThat(standsAndClaims(new Locator(map, Odometry.WHEELS, List.of(lookAlike)), building, truth, 5, random))
                .isTrue();
    }

    @Test
    void inABareCorridorOrAnotherBuildingNoPlaceIsClaimed() {
        Random random = new Random(1);
        Building corridor = new Building(32, 2, List.of(), 6);
        Locator inCorridor = new Locator(ShapeSurfaces.of(corridor.world()), Odometry.WHEELS, List.of());
        assertThat(standsAndClaims(inCorridor, corridor, new Pose(15, 1, 0), 5, random))
                .isFalse();
        for (int seed = 0; seed < SEEDS; seed++) {
            Locator elsewhere = new Locator(FLAT_MAP, Odometry.WHEELS, List.of());
            assertThat(standsAndClaims(elsewhere, SYMMETRIC, SYMMETRIC.anywhere(random), 4, random))
                    .isFalse();
        }
    }
}
