package io.clearway.navigate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.navigate.locate.Building;
import io.clearway.navigate.locate.Fix;
import io.clearway.navigate.locate.GridSurfaces;
import io.clearway.navigate.locate.Locator;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.navigate.locate.OccupancyGrid.Cell;
import io.clearway.navigate.locate.Odometry;
import io.clearway.navigate.locate.PoseMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MappingTest {
    private static final List<Pose> LAP = Building.tour(1, 1, 15, 1, 15, 9, 1, 9, 1, 1, 5, 1);
    private static final List<Pose> THROUGH_THE_FLAT = Building.tour(1, 1.5, 3, 3.1, 7.5, 3.1, 7.5, 5.5, 10, 5.4);

    private final Random random = new Random(1);

    /** A ring whose far side is bare, so that only the wheels, 2% off, measure it. */
    private static Building halfBareRing() {
        Building ring = Building.ring();
        return new Building(
                16,
                10,
                ring.blocks().stream().filter(block -> block.bottom() < 9).toList(),
                3);
    }

    private void drive(Mapper mapper, Building building, List<Pose> tour) {
        for (int i = 0; i < tour.size(); i++) {
            mapper.step(Building.rolled(tour, i), building.look(tour.get(i), random));
        }
    }

    @Test
    void theMapHasItsWallsWhereTheyAreAndCanBeLocatedOn() {
        Building flat = Building.flat();
        Mapper mapper = new Mapper(THROUGH_THE_FLAT.get(0), Odometry.WHEELS);
        drive(mapper, flat, THROUGH_THE_FLAT);
        OccupancyGrid grid = mapper.survey().draw(0.05);
        for (int row = 0; row < grid.height(); row++) {
            for (int column = 0; column < grid.width(); column++) {
                Point place = grid.place(column + 0.5, row + 0.5);
                double clearance = flat.clearance(place.x(), place.y());
                if (grid.at(column, row) == Cell.OCCUPIED) {
                    assertThat(clearance).as("%s", place).isBetween(-0.08, 0.08);
                } else if (grid.at(column, row) == Cell.FREE) {
                    assertThat(clearance).as("%s", place).isGreaterThan(-0.08);
                } else if (clearance > 0.05) {
                    assertThat(THROUGH_THE_FLAT)
                            .noneMatch(pose -> pose.position().distanceTo(place) < 0.9);
                }
            }
        }
        Locator locator = new Locator(GridSurfaces.of(grid), Odometry.WHEELS, List.of());
        Pose truth = new Pose(6, 2.5, 2);
        Fix fix = Fix.Unknown.BLIND;
        for (int scan = 0; scan < 4; scan++) {
            fix = locator.step(Pose.ORIGIN, flat.look(truth, random));
        }
        assertThat(((Fix.Known) fix).pose().distanceTo(truth)).isLessThan(0.03);
    }

    @Test
    void aClosedLoopRemovesTheDriftWithoutAJump() {
        LiveMapper mapper = new LiveMapper(LAP.get(0));
        Building ring = halfBareRing();
        List<Pose> errors = new ArrayList<>();
        for (int i = 0; i < LAP.size() + 60; i++) {
            Pose truth = LAP.get(Math.min(i, LAP.size() - 1));
            Fix fix = mapper.step(i < LAP.size() ? Building.rolled(LAP, i) : Pose.ORIGIN, ring.look(truth, random));
            Pose found = ((Fix.Known) fix).pose();
            errors.add(new Pose(found.x() - truth.x(), found.y() - truth.y(), 0));
        }
        assertThat(errors).anyMatch(error -> Odometry.size(error) > 0.1);
        assertThat(Odometry.size(errors.get(errors.size() - 1))).isLessThan(0.02);
        for (int i = 1; i < errors.size(); i++) {
            assertThat(errors.get(i).distanceTo(errors.get(i - 1)))
                    .as("scan %d", i)
                    .isLessThan(0.03);
        }
    }

    @Test
    void furtherLapsAddNextToNothing() {
        List<Pose> lap = Building.tour(1, 1, 15, 1, 15, 9, 1, 9, 1, 1, 1.01, 1);
        Mapper mapper = new Mapper(lap.get(0), Odometry.WHEELS);
        drive(mapper, Building.ring(), lap);
        int afterOne = mapper.keyScans();
        drive(mapper, Building.ring(), lap);
        drive(mapper, Building.ring(), lap);
        assertThat(mapper.closures()).isPositive();
        assertThat(mapper.keyScans()).isLessThan(afterOne + 10);
        assertThat(mapper.poseOf(mapper.bookmark()).distanceTo(lap.get(lap.size() - 1)))
                .isLessThan(0.02);
    }

    @Test
    void aRobotThatIsCarriedWhileItMapsSpoilsNothingAndIsFoundAgain() {
        Building flat = Building.flat();
        LiveMapper mapper = new LiveMapper(THROUGH_THE_FLAT.get(0));
        for (int i = 0; i < THROUGH_THE_FLAT.size(); i++) {
            mapper.step(Building.rolled(THROUGH_THE_FLAT, i), flat.look(THROUGH_THE_FLAT.get(i), random));
        }
        int keys = mapper.keyScans();
        Pose truth = new Pose(2, 2.5, 2);
        Fix fix = mapper.step(Pose.ORIGIN, flat.look(truth, random));
        assertThat(fix).isEqualTo(Fix.Unknown.MISMATCH);
        for (int scan = 0; scan < 20 && fix instanceof Fix.Unknown; scan++) {
            fix = mapper.step(Pose.ORIGIN, flat.look(truth, random));
        }
        assertThat(mapper.keyScans()).isEqualTo(keys);
        assertThat(((Fix.Known) fix).pose().distanceTo(truth)).isLessThan(0.05);
    }

    @Test
    void theGraphSharesAnErrorEvenlyAmongEqualLinks() {
        PoseGraph graph = new PoseGraph();
        PoseMatrix doubt = PoseMatrix.ofDeviations(1, 0.1);
        graph.add(new Pose(0, 0, 1));
        for (int node = 1; node <= 4; node++) {
            graph.link(node - 1, graph.add(new Pose(node, 0, 1)), new Pose(node, 0, 1), doubt);
        }
        graph.link(0, 4, new Pose(4.5, 0, 1), doubt);
        graph.optimise();
        for (int node = 0; node <= 4; node++) {
            assertThat(Odometry.size(Odometry.step(graph.pose(node), new Pose(1.1 * node, 0, 1))))
                    .isLessThan(1e-3);
        }
    }
}
