package io.clearway.navigate.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.Building.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrackingTest {
    /** The chi-square of three degrees of freedom that one honest estimate in 1,000 exceeds. */
    private static final double HONEST = 16.3;

    private static final List<Pose> THROUGH_THE_FLAT = Building.tour(1, 1.5, 3, 3.1, 7.5, 3.1, 7.5, 5.5, 10, 5.4);

    private final Random random = new Random(1);

    private List<Fix.Known> track(Building mapped, Building real, List<Pose> tour) {
        Locator locator = new Locator(ShapeSurfaces.of(mapped.world()), Odometry.WHEELS, List.of(tour.get(0)));
        List<Fix.Known> fixes = new ArrayList<>();
        for (int i = 0; i < tour.size(); i++) {
            Fix fix = locator.step(Building.rolled(tour, i), real.look(tour.get(i), random));
            assertThat(fix).as("scan %d", i).isInstanceOf(Fix.Known.class);
            Fix.Known known = (Fix.Known) fix;
            Pose error = Odometry.step(tour.get(i), known.pose());
            for (PoseMatrix covariance : List.of(known.covariance(), known.scanCovariance())) {
                assertThat(covariance.turned(-tour.get(i).yaw()).inverse().weigh(error))
                        .as("scan %d is off by %s", i, error)
                        .isLessThan(HONEST);
            }
            fixes.add(known);
        }
        return fixes;
    }

    @Test
    void tracksToMillimetresAndSaysSo() {
        assertThat(track(Building.flat(), Building.flat(), THROUGH_THE_FLAT))
                .allMatch(fix -> fix.covariance().positionDeviation() < 0.01);
    }

    @Test
    void staysHonestAmongCratesThatHideMostOfTheWalls() {
        Building hall = new Building(10, 6, List.of(), 12);
        List<Block> crates = new ArrayList<>();
        for (double x = 2; x < 8; x += 1.2) {
            for (double y = 0.15; y < 5.5; y += 1.25) {
                crates.add(new Block(x, y, x + 0.6, y + 0.6));
            }
        }
        track(hall, hall.with(crates), Building.tour(1, 1.07, 5.3, 1.07, 5.3, 4.82, 9, 4.82));
    }

    @Test
    void inABareCorridorTheDoubtGrowsAlongItUntilTheEndIsSeen() {
        Building corridor = new Building(32, 2, List.of(), 6);
        List<Fix.Known> fixes = track(corridor, corridor, Building.tour(1, 1, 31, 1));
        Fix.Known middle = fixes.get(220);
        assertThat(Math.sqrt(middle.scanCovariance().xx())).isGreaterThan(1);
        assertThat(Math.sqrt(middle.covariance().xx())).isBetween(0.1, 1.0);
        assertThat(Math.sqrt(middle.covariance().yy())).isLessThan(0.01);
        assertThat(fixes.get(fixes.size() - 1).covariance().positionDeviation()).isLessThan(0.01);
    }

    @Test
    void besideOneRoundPillarTheScanDoesNotSayFromWhichSide() {
        SurfaceMap map = ShapeSurfaces.of(new World(List.of(Shapes.circle(0, 0, 1)), null));
        Scan scan = new Scan();
        for (double angle = -0.5; angle < 0.5; angle += 0.01) {
            scan.add(angle, 2 * Math.cos(angle) - Math.sqrt(1 - Math.pow(2 * Math.sin(angle), 2)), 0);
        }
        Pose pose = new Pose(-2, 0, 0);
        PoseMatrix covariance = new Aligner(map, Returns.of(scan))
                .align(pose, new Estimate(pose, PoseMatrix.ofDeviations(0.1, 0.1)))
                .scanCovariance();
        assertThat(Math.sqrt(covariance.xx())).isLessThan(0.03);
        assertThat(Math.sqrt(covariance.yy())).isGreaterThan(0.5);
    }

    @Test
    void loggedOdometryMayJumpByAMetreAndARadian() {
        Building flat = Building.flat();
        Locator locator = new Locator(ShapeSurfaces.of(flat.world()), Odometry.LOGGED, List.of());
        locator.startAt(THROUGH_THE_FLAT.get(0));
        for (int i = 0; i < THROUGH_THE_FLAT.size(); i++) {
            Pose step = i % 20 == 10 ? new Pose(-0.8, 0.3, 1) : Building.rolled(THROUGH_THE_FLAT, i);
            Fix fix = locator.step(step, flat.look(THROUGH_THE_FLAT.get(i), random));
            assertThat(((Fix.Known) fix).pose().distanceTo(THROUGH_THE_FLAT.get(i)))
                    .isLessThan(0.02);
        }
    }

    @Test
    void theSearchFindsTheBestPoseOfItsLattice() {
        Building flat = Building.flat();
        SurfaceMap map = ShapeSurfaces.of(flat.world());
        for (int trial = 0; trial < 10; trial++) {
            PlaceSearch search = new PlaceSearch(map, flat.look(flat.anywhere(random), random));
            Pose centre = flat.anywhere(random);
            double best = IntStream.range(0, 41 * 41)
                    .mapToObj(i ->
                            new Pose(centre.x() + 0.1 * (i % 41 - 20), centre.y() + 0.1 * (i / 41 - 20), centre.yaw()))
                    .mapToDouble(search::scoreAt)
                    .max()
                    .orElseThrow();
            assertThat(search.within(new PlaceSearch.Window(centre, 2, 0, 0), new PlaceSearch.Wanted(0, 0, 1)))
                    .singleElement()
                    .matches(peak -> Math.abs(peak.score() - best) < 1e-6);
        }
    }

    @Test
    void aMapOfAnySizeFitsInBoundedMemory() {
        SurfaceMap map =
                ShapeSurfaces.of(new World(List.of(), new Box().include(0, 0, 0).include(5000, 300, 0)));
        assertThat(map.columns() * map.rows()).isLessThan(3_500_000);
    }

    @Test
    void motionDuringAScanIsTakenOutAndTheOwnBodyIsDropped() {
        Scan scan = new Scan();
        scan.add(0, 2, -0.1);
        scan.add(Math.PI, 0.1, -0.05);
        scan.add(Math.PI / 2, 1, 0);
        Returns returns = Returns.of(scan, time -> new Pose(10 * time, 0, 0), (x, y) -> x < -0.5);
        assertThat(returns.size()).isEqualTo(2);
        assertThat(List.of(returns.x(0), returns.y(1))).containsExactly(1.0, 1.0);
    }
}
