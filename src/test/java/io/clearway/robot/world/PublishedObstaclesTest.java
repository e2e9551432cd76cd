package io.clearway.robot.world;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Layer;
import io.clearway.core.geometry.Shapes;
import io.clearway.core.geometry.World;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PublishedObstaclesTest {
    private final World map = Fixtures.room(Fixtures.box(3, 2, 0.4, 0.4, 0));
    private final PublishedObstacles published = new PublishedObstacles(map);

    private void put(int number, double y) {
        published.put("post-" + number, List.of(Shapes.circle(0.01 * number, y, 0.004)));
    }

    @Test
    void aChangeKeepsTheIndexOfTheMapAndOfMostOtherObstacles() {
        IntStream.range(0, 1000).forEach(number -> put(number, 1));
        List<Layer> before = published.world().layers();
        put(500, 3);
        List<Layer> after = published.world().layers();
        assertThat(after.get(0)).isSameAs(map.layers().get(0));
        assertThat(after)
                .filteredOn(layer -> !before.contains(layer))
                .singleElement()
                .matches(layer -> layer.obstacles().size() <= 256);
    }

    @Test
    void aQueryFindsExactlyWhatIsNearAfterRandomChanges() {
        Random random = Fixtures.random(1);
        Map<Integer, Double> expected = new HashMap<>();
        for (int change = 0; change < 3000; change++) {
            int number = random.nextInt(900);
            if (random.nextInt(4) == 0) {
                expected.remove(number);
                published.put("post-" + number, List.of());
            } else {
                expected.put(number, 10 + random.nextDouble());
                put(number, expected.get(number));
            }
        }
        Box strip = new Box().include(-1, 10.5, 0).include(20, 12, 0);
        assertThat(published.world().near(strip, 0).stream()
                        .filter(shape -> shape.size() == 1)
                        .map(shape -> shape.y(0)))
                .containsExactlyInAnyOrderElementsOf(expected.values().stream()
                        .filter(y -> y + 0.004 >= 10.5)
                        .toList());
    }
}
