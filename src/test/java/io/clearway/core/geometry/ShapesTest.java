package io.clearway.core.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

class ShapesTest {
    @Property(tries = 300, seed = "1")
    void convexPiecesTileAnOutlineOfEitherWinding(@ForAll long seed, @ForAll boolean clockwise) {
        Random random = Fixtures.random(seed);
        int count = random.nextInt(4, 30);
        List<double[]> star = IntStream.range(0, count)
                .mapToObj(i -> {
                    double angle = (clockwise ? -2 : 2) * Math.PI * i / count;
                    double reach = random.nextDouble(0.2, 1);
                    return new double[] {reach * Math.cos(angle), reach * Math.sin(angle)};
                })
                .toList();
        Geometry whole = Fixtures.JTS.createPolygon(IntStream.rangeClosed(0, count)
                .mapToObj(i -> new Coordinate(star.get(i % count)[0], star.get(i % count)[1]))
                .toArray(Coordinate[]::new));
        List<Geometry> pieces =
                Shapes.outline(Point.listOf(star)).stream().map(Fixtures::core).toList();
        assertThat(pieces.stream().mapToDouble(Geometry::getArea).sum()).isCloseTo(whole.getArea(), within(1e-9));
        assertThat(pieces.stream()
                        .reduce(Geometry::union)
                        .orElseThrow()
                        .symDifference(whole)
                        .getArea())
                .isLessThan(1e-9);
    }

    @Property(tries = 500, seed = "1")
    void aHullHasTheCornersThatJtsFinds(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        // On a coarse grid, points repeat and line up.
        List<Point> points = Stream.generate(() -> new Point(0.1 * random.nextInt(5), 0.1 * random.nextInt(5)))
                .limit(1 + random.nextInt(12))
                .toList();
        Coordinate[] given =
                points.stream().map(p -> new Coordinate(p.x(), p.y())).toArray(Coordinate[]::new);
        List<Point> expected = Stream.of(
                        new ConvexHull(given, Fixtures.JTS).getConvexHull().getCoordinates())
                .map(corner -> new Point(corner.x, corner.y))
                .distinct()
                .toList();
        Polygon hull = Shapes.hull(points, 0.01);
        assertThat(IntStream.range(0, hull.size()).mapToObj(i -> new Point(hull.x(i), hull.y(i))))
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThat(points).allMatch(point -> hull.distanceToPoint(point.x(), point.y(), 0) < 0);
    }

    @Test
    void aUSplitsIntoThreePieces() {
        assertThat(Fixtures.U_BODY.parts()).hasSize(3);
    }

    @Test
    void flatHullsAndCrossedOutlinesAreRefused() {
        assertThatThrownBy(() -> Shapes.outline(Point.listOf(List.of(new double[][] {{0, 0}, {1, 1}, {1, 0}, {0, 1}}))))
                .hasMessageContaining("crosses itself near [0.5000, 0.5000]");
        assertThatThrownBy(() -> Shapes.solidHull(List.of(new double[][] {{0, 0, 0}, {1, 1, 0}, {1, 0, 0}, {0, 1, 0}})))
                .hasMessageContaining("one plane");
    }

    @Property(tries = 100, seed = "2")
    void theIndexFindsExactlyTheObstaclesNearABox(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        List<Convex> obstacles = Stream.generate(() -> Fixtures.clutter(random).obstacles())
                .limit(random.nextInt(6))
                .flatMap(List::stream)
                .toList();
        Box probe = new Box().include(random.nextDouble(6), random.nextDouble(4), 0);
        assertThat(new World(obstacles, null).near(probe, 0.4))
                .containsExactlyInAnyOrderElementsOf(obstacles.stream()
                        .filter(shape -> shape.box().near(probe, 0.4))
                        .toList());
    }

    @Test
    void aHullAroundMixedShapesContainsThemAll() {
        List<Convex> shapes = List.of(Shapes.circle(1, 1, 0.3), Fixtures.box(0, 0, 1, 0.5, 0.4));
        assertThat(shapes).allMatch(shape -> Shapes.around(shapes, 0.1).contains(shape, 0.1 - 1e-9));
    }

    @Test
    void aCapsuleEndsAlsoOnItsOwnLine() {
        Polygon capsule = Shapes.hull(Point.listOf(List.of(new double[] {0, 0}, new double[] {2, 0})), 0.5);
        Polygon disc = Shapes.circle(4, 0, 0.25);
        Polygon next = Shapes.hull(Point.listOf(List.of(new double[] {5, 0}, new double[] {6, 0})), 0.25);
        assertThat(capsule.contains(disc, 0)).isFalse();
        assertThat(capsule.contains(Shapes.circle(1, 0, 0.25), 0)).isTrue();
        assertThat(capsule.distanceTo(disc, 9, new Contact(), null)).isEqualTo(1.25);
        assertThat(capsule.distanceTo(next, 9, new Contact(), null)).isEqualTo(2.25);
    }
}
