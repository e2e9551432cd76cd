package io.clearway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.adapter.pi.Driver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class UnitSlipsTest {
    private static List<String> about(String text) {
        return UnitSlips.about(Yaml.parse(text, "f.yaml"), Fixtures.ROVER_BODY).toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "robots: [{goal: [5, 1, 90]}] | robots[0].goal[2]: 90 is over a full turn",
                "world: {obstacles: [{box: {yaw: -45}}]} | box.yaw: -45 is over a full turn",
                "robots: [{limits: {turn_rate: 90}}] | radians a second",
                "pose: {tag: [5, 0, 1]} | tag[0]: 5 is far off the robot",
                "motors: {top_speed: 60} | metres a second",
                "motors: {track: 0.3} | outside the footprint",
                "encoders: {ticks_per_metre: 20} | too coarse"
            })
    void aLikelySlipOfUnitsIsNamed(String text, String doubt) {
        assertThat(about(text)).singleElement().asString().contains(doubt);
    }

    @ParameterizedTest
    @EnumSource(Driver.class)
    void theProfilesRaiseNone(Driver driver) throws IOException {
        assertThat(about(Files.readString(Path.of("firmware-config/robots", driver.word() + ".yaml"))))
                .isEmpty();
    }
}
