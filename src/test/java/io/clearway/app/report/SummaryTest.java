package io.clearway.app.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.adapter.sim.Simulation;
import io.clearway.app.config.ScenarioFile;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SummaryTest {
    @Test
    void aRunThatIsEndedEarlyIsNotCalledATimeout() {
        List<String> early = new ArrayList<>();
        try (Simulation simulation = new Simulation(ScenarioFile.example("maze"), 1, (time, event) -> {})) {
            simulation.run(soFar -> {
                if (early.isEmpty() && soFar.time() > 1) {
                    early.addAll(Summary.lines(soFar));
                }
            });
        }
        assertThat(early).singleElement().asString().contains("did not arrive (interrupted): still");
    }
}
