package io.clearway.robot.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A recording of each released format still opens whole. Its commands may differ, as the controller gets better. */
class StoredRecordingTest {
    @Test
    void format1GivesItsSetupItsPosesAndItsEvents() {
        List<Pose> poses = new ArrayList<>();
        try (Replayer replayer =
                new Replayer(setup -> setup, (setup, inputs, tick) -> poses.add(State.pose(tick.state())))) {
            assertThat(Recordings.read(Path.of("src/test/resources/recordings/format-1.mcap"), replayer))
                    .isTrue();
            assertThat(replayer.setup().orElseThrow().world().obstacles()).hasSize(1);
            assertThat(replayer.lines())
                    .extracting(Replayer.Line::text)
                    .containsExactly("accepted scenario", "goal scenario: to x 0.900, y 0.500", "arrived scenario");
        }
        assertThat(poses).hasSize(213);
        assertThat(poses.get(212).distanceTo(new Pose(0.9, 0.5, 0))).isLessThan(0.03);
    }
}
