package io.clearway.robot.mission;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.Simulation;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.robot.loop.Snapshot;
import java.util.List;
import org.junit.jupiter.api.Test;

class SearchPaceTest {
    private static boolean slowAfter(double lastSeenRunning, double seenEnded) {
        Scenario.Entry robot = new Scenario.Entry(Fixtures.rover("rover"), State.atRest(1, 1, 0), Goal.at(2, 1));
        try (Simulation simulation =
                new Simulation(Scenario.of("pace", 1, Fixtures.room(), List.of(robot)), 1, (time, event) -> {})) {
            Snapshot snapshot = simulation.robot(0).control().latest();
            SearchPace pace = new SearchPace();
            pace.beginHere(snapshot, 0);
            pace.stillRunning(lastSeenRunning);
            pace.due(snapshot, seenEnded);
            return pace.slow();
        }
    }

    @Test
    void aSearchThatWasSeenToTakeSecondsIsSlow() {
        assertThat(slowAfter(1.95, 2)).isTrue();
    }

    @Test
    void aSearchThatEndedWhileTheRobotWasHeldIsNotTimed() {
        assertThat(slowAfter(0.05, 7)).isFalse();
    }
}
