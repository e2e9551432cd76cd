package io.clearway.app.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.core.geometry.Pose;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlaceFileTest {
    @TempDir
    Path folder;

    @Test
    void aPlaceOutlastsARestartOnlyWhileTheRobotStandsThere() {
        Path state = folder.resolve("site/robot");
        PlaceFile running = new PlaceFile(state);
        running.update(new Pose(1, 2, 3), true);
        assertThat(new PlaceFile(state).kept()).contains(new Pose(1, 2, 3));
        running.update(new Pose(1.5, 2, 3), false);
        assertThat(new PlaceFile(state).kept()).isEmpty();
        running.update(new Pose(2, 2, 3), true);
        assertThat(new PlaceFile(state).kept()).contains(new Pose(2, 2, 3));
    }

    @Test
    void aDamagedOrNewerFileIsNotTrusted() throws IOException {
        for (String text : new String[] {"{\"format\": 1, \"x\"", "{\"format\": 2, \"x\": 1, \"y\": 1, \"yaw\": 1}"}) {
            Files.writeString(folder.resolve("place.json"), text);
            assertThat(new PlaceFile(folder).kept()).isEmpty();
        }
    }
}
