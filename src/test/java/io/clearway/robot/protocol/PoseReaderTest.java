package io.clearway.robot.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.clearway.Released;
import io.clearway.core.input.BadInput;
import io.clearway.robot.mission.Mail;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PoseReaderTest {
    private final List<Mail> mail = new ArrayList<>();

    private static byte[] in(String frame) {
        return new String(Released.message("ros-pose"), UTF_8)
                .replace("odom", frame)
                .getBytes(UTF_8);
    }

    private List<String> warnings() {
        return mail.stream()
                .map(each -> ((Mail.Announce) each).why().sentence())
                .toList();
    }

    @Test
    void aNamedFrameRefusesEveryOther() {
        PoseReader reader = new PoseReader(new PoseFrame(Optional.of("map")), mail::add);
        assertThat(reader.read(in("map")).pose().x()).isEqualTo(1);
        assertThat(reader.read(in("/map")).pose().x()).isEqualTo(1);
        assertThat(reader.read(Released.message("pose")).pose().x()).isEqualTo(1.0096331213423004);
        for (String other : List.of("odom", "", "robot2/map")) {
            assertThatThrownBy(() -> reader.read(in(other)))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContaining("'" + other + "', and pose.frame is 'map'");
        }
        assertThat(warnings()).isEmpty();
    }

    @Test
    void withoutOneEachFrameIsTakenAndWarnedOfOnce() {
        PoseReader reader = new PoseReader(PoseFrame.UNNAMED, mail::add);
        List.of("map", "odom", "map", "", "odom").forEach(frame -> reader.read(in(frame)));
        assertThat(warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("'map'", "pose.frame"),
                        second -> assertThat(second).contains("'odom'"));
    }
}
