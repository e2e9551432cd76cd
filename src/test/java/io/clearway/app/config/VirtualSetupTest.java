package io.clearway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.adapter.sim.Disturbance;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class VirtualSetupTest {
    @Test
    void simulatedHardwareGetsTheSetupOfTheRealOne() {
        RobotConfig config = RobotConfig.read(Path.of("firmware-config/robots/tb6612fng.yaml"), Optional.empty());
        assertThat(config.simulated().get()).isEqualTo(config.requireHardware().setup());
        assertThat(config.disturbance())
                .map(Disturbance::motorLag)
                .contains(config.requireHardware().setup().drive().lag());
    }
}
