package io.clearway.benchmark;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Robots that each drive from one random place at a shelf to another, while one more rests in a yard beside the hall. */
final class Warehouse {
    private static final int COLUMNS = 5;
    private static final int ROWS = 7;
    // In metres.
    private static final double SHELF_LENGTH = 4;
    private static final double SHELF_DEPTH = 0.8;
    private static final double AISLE = 2;
    private static final double BAY_FROM_SHELF = 0.3;
    private static final double YARD = 8;
    private static final double TIME_LIMIT = 300;

    private Warehouse() {}

    static Scenario scenario(int robots) {
        List<Convex> shelves = new ArrayList<>();
        List<Pose> bays = new ArrayList<>();
        for (int shelf = 0; shelf < COLUMNS * ROWS; shelf++) {
            int row = shelf / COLUMNS;
            double x = (shelf % COLUMNS + 1) * (SHELF_LENGTH + AISLE) - SHELF_LENGTH / 2;
            double y = (row + 1) * (SHELF_DEPTH + AISLE) - SHELF_DEPTH / 2;
            shelves.add(Fixtures.box(x, y, SHELF_LENGTH, SHELF_DEPTH, 0));
            for (int along = -1; along <= 1; along++) {
                bays.add(new Pose(x + along * SHELF_LENGTH / 3, y - SHELF_DEPTH / 2 - BAY_FROM_SHELF, Math.PI));
                bays.add(new Pose(x + along * SHELF_LENGTH / 3, y + SHELF_DEPTH / 2 + BAY_FROM_SHELF, 0));
            }
        }
        Collections.shuffle(bays, Fixtures.random(1));
        List<Scenario.Entry> entries = new ArrayList<>(IntStream.range(0, robots)
                .mapToObj(i -> {
                    Pose goal = bays.get(bays.size() - 1 - i);
                    return new Scenario.Entry(
                            Fixtures.rover("r" + i), State.atRest(bays.get(i)), Goal.at(goal.x(), goal.y()));
                })
                .toList());
        entries.add(new Scenario.Entry(Fixtures.rover("resting"), State.atRest(1 - YARD, 1, 0), Goal.at(1 - YARD, 1)));
        Box hall = new Box()
                .include(-YARD, 0, 0)
                .include(COLUMNS * (SHELF_LENGTH + AISLE) + AISLE, ROWS * (SHELF_DEPTH + AISLE) + AISLE, 0);
        return Scenario.of("warehouse", TIME_LIMIT, new World(shelves, hall), entries);
    }

    static void measure(int robots) {
        try (Simulation simulation = new Simulation(scenario(robots), 1, (time, event) -> {})) {
            System.out.println(FleetSize.measure(simulation)
                    + Text.format(
                            ", and the one at rest %.2f kB/s",
                            simulation.bytesSentBy(robots)
                                    / 1e3
                                    / simulation.recording().time()));
        }
    }
}
