package io.clearway.navigate.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TimetableTest {
    @Test
    void aGoalOnWhichAPeerWillRestIsRefusedWithoutASearch() {
        assertThat(planPast(2, Double.POSITIVE_INFINITY))
                .isEqualTo(new RouteResult.NoWay("a peer will come to rest on the goal"));
        assertThat(planPast(2, 9)).isInstanceOf(RouteResult.Found.class);
        assertThat(planPast(2.4, Double.POSITIVE_INFINITY)).isInstanceOf(RouteResult.Found.class);
    }

    private static RouteResult planPast(double peerX, double peerLeaves) {
        Traffic traffic = new Traffic(
                List.of(new Traffic.Occupancy((Polygon) Fixtures.box(peerX, 0, 0.3, 0.3, 0), 6, peerLeaves)));
        return RoutePlanner.plan(new RouteRequest(
                Fixtures.rover("r"),
                new World(List.of(), null),
                State.atRest(0, 0, 0),
                new RouteRequest.Reach(Goal.at(2, 0)),
                0,
                traffic));
    }

    @Property(tries = 10, seed = "1")
    void aTimeLiesInAWindowExactlyWhenJtsFindsThePoseFree(@ForAll long seed) {
        Random random = Fixtures.random(seed);
        Body body = Fixtures.anyRobot(random).body();
        List<Traffic.Occupancy> all = Stream.generate(() -> {
                    double from = random.nextDouble(-1, 10);
                    Polygon region = (Polygon)
                            Fixtures.box(random.nextDouble(2), random.nextDouble(2), 0.5, 0.2, random.nextDouble(3));
                    return new Traffic.Occupancy(region.grown(0.03), from, from + random.nextDouble(2));
                })
                .limit(60)
                .toList();
        Timetable timetable = new Timetable(new Traffic(all), body);
        for (int pose = 0; pose < 100; pose++) {
            PlacedBody placed =
                    new PlacedBody(body).place(random.nextDouble(2), random.nextDouble(2), 0, random.nextDouble(6), 0);
            double earliest = random.nextDouble(8);
            double time = earliest + random.nextDouble(3);
            assertThat(timetable.windows(placed, earliest, earliest + 3).stream()
                            .anyMatch(window -> window.from() <= time && time <= window.to()))
                    .isEqualTo(all.stream()
                            .filter(occupancy -> occupancy.from() <= time && time <= occupancy.to())
                            .noneMatch(occupancy -> placed.parts().stream()
                                    .anyMatch(part -> Fixtures.distance(part, occupancy.region()) < 0)));
        }
    }
}
