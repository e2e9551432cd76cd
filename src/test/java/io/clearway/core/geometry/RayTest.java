package io.clearway.core.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RayTest {
    @Test
    void aRayEndsOnTheFirstSurfaceAsJtsMeasuresIt() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = Fixtures.random(seed);
            World world = Fixtures.clutter(random);
            double[] from = Fixtures.freePose(random, world, Fixtures.ROVER_BODY, 0);
            double dx = Math.cos(from[3]);
            double dy = Math.sin(from[3]);
            double range = world.cast(from[0], from[1], dx, dy, 100);
            assertThat(gap(world, from, dx * (range - 1e-4), dy * (range - 1e-4)))
                    .isBetween(1e-9, 1e-4);
        }
    }

    private static double gap(World world, double[] from, double dx, double dy) {
        Polygon ray = Shapes.hull(Point.listOf(List.of(from, new double[] {from[0] + dx, from[1] + dy})), 1e-12);
        return world.near(ray.box(), 1).stream()
                        .mapToDouble(obstacle -> Fixtures.distance(ray, obstacle))
                        .min()
                        .orElseThrow()
                - 1e-10;
    }

    @Test
    void theFastAngleIsAsCloseAsItSays() {
        for (double angle = -3.14; angle < 3.14; angle += 0.001) {
            assertThat(Angles.of(3 * Math.cos(angle), 3 * Math.sin(angle))).isCloseTo(angle, within(2e-5));
        }
    }
}
