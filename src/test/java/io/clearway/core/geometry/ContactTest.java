package io.clearway.core.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.core.model.State;
import io.clearway.core.qp.Osqp;
import io.clearway.core.qp.QuadraticProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ContactTest {
    private final Contact first = new Contact();
    private final Contact second = new Contact();

    private static List<double[]> cloud(Random random, int dimensions) {
        double[] center = random.doubles(dimensions, -1.5, 1.5).toArray();
        return Stream.generate(() -> DoubleStream.of(center)
                        .map(value -> value + random.nextDouble(-0.7, 0.7))
                        .toArray())
                .limit(random.nextInt(4, 9))
                .toList();
    }

    private static Convex anyFlat(Random random) {
        return switch (random.nextInt(4)) {
            case 0 -> Shapes.circle(random.nextDouble(-1, 1), random.nextDouble(-1, 1), random.nextDouble(0.01, 0.5));
            // On a grid, so that edges are often parallel and corners in line.
            case 1 ->
                Fixtures.box(
                        random.nextInt(-4, 5) / 4.0,
                        random.nextInt(-4, 5) / 4.0,
                        0.5,
                        0.25,
                        random.nextInt(4) * Math.PI / 2);
            default -> Shapes.hull(Point.listOf(cloud(random, 2)), random.nextBoolean() ? 0 : 0.1);
        };
    }

    @Property(tries = 5000, seed = "1")
    void distanceAgreesWithJtsAndTheNormalSeparates(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        Convex body = anyFlat(random);
        Convex obstacle = anyFlat(random);
        double expected = Fixtures.distance(body, obstacle);
        double distance = body.distanceTo(obstacle, 100, first, second);
        if (Fixtures.core(body).distance(Fixtures.core(obstacle)) > 1e-12) {
            assertThat(distance).isCloseTo(expected, within(1e-9));
            assertThat(second.distance).isGreaterThanOrEqualTo(distance);
        } else {
            assertThat(distance).isLessThanOrEqualTo(expected + 1e-9);
        }
        assertThat(body.gapAlong(first, obstacle)).isCloseTo(distance, within(1e-7));
        assertThat(body.distanceTo(obstacle, 0, first, null)).isLessThanOrEqualTo(distance + 1e-9);
    }

    @Property(tries = 300, seed = "2")
    void distanceSolvesThePapersQuadraticProgramInTwoAndThreeDimensions(@ForAll long seed, @ForAll boolean solid) {
        Random random = Fixtures.random(seed);
        Convex body = solid ? Shapes.solidHull(cloud(random, 3)) : Shapes.hull(Point.listOf(cloud(random, 2)), 0);
        Convex obstacle = solid ? Shapes.solidHull(cloud(random, 3)) : Shapes.hull(Point.listOf(cloud(random, 2)), 0);
        assertThat(Math.max(0, body.distanceTo(obstacle, 100, first, second)))
                .isCloseTo(distanceByQp(body, obstacle), within(1e-4));
    }

    /** Minimises |p - q|² over a point of each shape, each given by its faces' inequalities. */
    private static double distanceByQp(Convex body, Convex obstacle) {
        List<List<double[]>> faces = List.of(faces(body), faces(obstacle));
        QuadraticProgram program =
                new QuadraticProgram(6, faces.get(0).size() + faces.get(1).size());
        for (int axis = 0; axis < 3; axis++) {
            program.quadraticCost.add(axis, axis, 1);
            program.quadraticCost.add(axis + 3, axis + 3, 1);
            program.quadraticCost.add(axis, axis + 3, -1);
        }
        int row = 0;
        for (int shape = 0; shape < 2; shape++) {
            for (double[] face : faces.get(shape)) {
                for (int axis = 0; axis < 3; axis++) {
                    program.constraints.add(row, 3 * shape + axis, face[axis]);
                }
                program.lower[row] = -100;
                program.upper[row++] = face[3];
            }
        }
        program.quadraticCost.freeze();
        program.constraints.freeze();
        try (Osqp solver = new Osqp(program, new Osqp.Settings(0.1, 1e-10, 200_000))) {
            assertThat(solver.solve(100_000)).isTrue();
        }
        return State.distance(program.primal, Arrays.copyOfRange(program.primal, 3, 6));
    }

    /** Every plane through three corners, or in 2-D upright through two, bounds the shape once it is pushed outside. */
    private static List<double[]> faces(Convex shape) {
        List<double[]> faces = new ArrayList<>();
        for (int code = 0; code < Math.pow(shape.size(), 3); code++) {
            int a = code % shape.size();
            int b = code / shape.size() % shape.size();
            int c = code / shape.size() / shape.size();
            double[] u = {shape.x(b) - shape.x(a), shape.y(b) - shape.y(a), shape.z(b) - shape.z(a)};
            double[] v = shape instanceof Polygon
                    ? new double[] {0, 0, c == 0 ? 1 : 0}
                    : new double[] {shape.x(c) - shape.x(a), shape.y(c) - shape.y(a), shape.z(c) - shape.z(a)};
            double[] n = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
            double length = State.distance(n, new double[3]);
            double height = (n[0] * shape.x(a) + n[1] * shape.y(a) + n[2] * shape.z(a)) / length;
            if (length > 1e-9
                    && (shape instanceof Polygon || (a < b && a < c))
                    && -shape.lowest(-n[0] / length, -n[1] / length, -n[2] / length) < height + 1e-9) {
                faces.add(new double[] {n[0] / length, n[1] / length, n[2] / length, height});
            }
        }
        return faces;
    }

    @Test
    void aFaceAlongAWallHasAContactAtEachEnd() {
        Fixtures.box(0, 0.3, 1, 0.2, 0).distanceTo(Fixtures.box(0, -0.5, 10, 1, 0), 1, first, second);
        assertThat(new double[] {first.distance, second.distance})
                .containsExactly(new double[] {0.2, 0.2}, within(1e-12));
        assertThat(List.of(first.px, second.px)).containsExactlyInAnyOrder(-0.5, 0.5);
    }

    @Test
    void overlapIsResolvedTheShortestWay() {
        assertThat(Fixtures.box(0.9, 0.2, 1, 1, 0).distanceTo(Fixtures.box(0, 0, 1, 1, 0), 1, first, second))
                .isCloseTo(-0.1, within(1e-12));
        assertThat(first.nx).isCloseTo(1, within(1e-12));
    }

    @Property(tries = 300, seed = "3")
    void slopesByYawAndPitchMatchFiniteDifferences(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        PlacedBody body = new PlacedBody(new Body(List.of(Shapes.solidHull(cloud(random, 3)))));
        Convex obstacle = Shapes.box(new double[] {6, 0, 1}, new double[] {1, 2, 3}, 0.3);
        double yaw = random.nextDouble(-3, 3);
        double pitch = random.nextDouble(-1, 1);
        java.util.function.DoubleBinaryOperator distance =
                (a, b) -> body.place(0.1, 0.2, 0.3, yaw + a, pitch + b).part(0).distanceTo(obstacle, 100, first, null);
        double byYaw = (distance.applyAsDouble(1e-5, 0) - distance.applyAsDouble(-1e-5, 0)) / 2e-5;
        double byPitch = (distance.applyAsDouble(0, 1e-5) - distance.applyAsDouble(0, -1e-5)) / 2e-5;
        assertThat(distance.applyAsDouble(0, 0)).isPositive();
        assertThat(new double[] {first.byYaw(body.frame()), first.byPitch(body.frame())})
                .containsExactly(new double[] {byYaw, byPitch}, within(1e-3));
    }
}
