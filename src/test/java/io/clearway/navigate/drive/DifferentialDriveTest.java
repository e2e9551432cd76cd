package io.clearway.navigate.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DifferentialDriveTest {
    private final DifferentialDrive drive = new DifferentialDrive(new DriveSettings(0.2, 1, 0.1, 0.05, true));
    private double speed;
    private double travel;

    /** Drives straight on a motor that lags, has a deadband, and gives only {@code gain} of what it should. */
    private void run(double wanted, double gain, int steps) {
        for (int step = 0; step < steps; step++) {
            drive.steer(wanted, wanted, 0, 0, 1, 1);
            speed += ((Math.abs(drive.leftCommand()) < 0.05 ? 0 : gain * drive.leftCommand()) - speed)
                    * (1 - Math.exp(-0.1));
            travel += 0.01 * speed;
            drive.observe(0.01 * speed, 0.01 * speed);
        }
    }

    @Test
    void aWeakMotorIsBroughtUpToSpeed() {
        run(0.4, 0.7, 150);
        assertThat(speed).isCloseTo(0.4, within(0.004));
        assertThat(drive.leftFault()).isEqualTo(WheelFault.NONE);
    }

    @Test
    void aSpeedInsideTheDeadbandStillCoversItsDistance() {
        run(0.01, 1, 500);
        assertThat(travel).isCloseTo(0.05, within(0.002));
    }

    @Test
    void theIntegralDoesNotWindUpWhileSaturated() {
        run(0.9, 0.5, 500);
        run(0.2, 0.5, 60);
        assertThat(speed).isCloseTo(0.2, within(0.02));
    }

    @Test
    void saturationKeepsTheCurvature() {
        drive.steer(1.5, 1.5, 5, 5, 1, 1);
        assertThat(new double[] {drive.leftCommand(), drive.rightCommand()})
                .containsExactly(new double[] {0.5, 1}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"0, STALLED", "-1, WRONG_WAY"})
    void aWheelThatDoesNotFollowIsReported(double gain, WheelFault fault) {
        run(0.2, gain, 45);
        assertThat(drive.leftFault()).isEqualTo(fault);
    }

    @Test
    void anEncoderThatFallsSilentMidDriveIsReportedWithinAQuarterSecond() {
        run(0.2, 1, 105);
        for (int step = 0; step < 26; step++) {
            drive.steer(0.2, 0.2, 0, 0, 1, 1);
            drive.observe(0, 0.002);
        }
        assertThat(drive.leftFault()).isEqualTo(WheelFault.STALLED);
        assertThat(drive.leftCommand()).isLessThan(0.6);
    }

    @Test
    void restIsExactlyZeroWhateverTheIntegralHeld() {
        run(0.4, 0.7, 100);
        drive.steer(0, 0, 0, 0, 1, 1);
        assertThat(drive.leftCommand()).isZero();
    }
}
