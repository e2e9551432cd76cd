package io.clearway.adapter.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.clearway.Fixtures;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.io.Fault;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A drive on a bus, with this test in the place of the bus's thread. */
class ModelledDriveTest {
    private static final double PATIENCE = 100;
    private static final DriveModel.Response LINE = new DriveModel.Response(0.2, 0.8);

    private final BusHandOver bus = new BusHandOver(PATIENCE);
    private final DriveInputs inputs = new DriveInputs();
    private final DriveCommand command = new DriveCommand();
    private final ModelledDrive drive = new ModelledDrive(
            new Base() {
                @Override
                public void read(Readings readings) {
                    bus.read(readings);
                }

                @Override
                public void power(double left, double right) {
                    bus.want(left, right);
                }

                @Override
                public void cut() {
                    bus.want(0, 0);
                }

                @Override
                public List<String> stopSteps() {
                    return List.of();
                }

                @Override
                public void close() {}
            },
            new DriveModel(
                    new DriveModel.Wheel(LINE, LINE, true, false),
                    new DriveModel.Wheel(LINE, LINE, false, true),
                    0.15,
                    1000));

    private BusHandOver.Power follow(double left, double right, double turnRate) {
        command.left = left;
        command.right = right;
        command.turnRate = turnRate;
        drive.follow(command);
        return bus.wanted();
    }

    private Fault fault() {
        drive.read(0, inputs);
        return inputs.fault;
    }

    private void answer(double age) {
        bus.answered(new BusHandOver.Answer(bus.clock().now() - age, 500, 500, 1, 1));
    }

    @Test
    void aTurnAddsItsDutyToTheOuterWheelAndTakesItFromTheInner() {
        assertThat(follow(0.1, 0.1, 0)).isEqualTo(new BusHandOver.Power(-0.3f, 0.3f));
        assertThat(follow(0.1, 0.3, 1)).isEqualTo(new BusHandOver.Power(-0.15f, 0.65f));
        assertThat(follow(0.1, -0.1, -1)).isEqualTo(new BusHandOver.Power(-0.45f, -0.45f));
        assertThat(follow(0.1, Double.NaN, 0).isOff()).isTrue();
    }

    @Test
    void countsAreCarriedOnToThePresent() {
        answer(50);
        assertThat(fault()).isEqualTo(Fault.NONE);
        assertThat(inputs.leftTravel).isCloseTo(0.55, within(0.01));
        assertThat(inputs.rightTravel).isEqualTo(-inputs.leftTravel);
    }

    @Test
    void aBaseThatWasNeverHeardIsAFaultOnceItIsNeededAndUntilItAnswers() {
        follow(0, 0, 0);
        assertThat(fault()).isEqualTo(Fault.NONE);
        follow(0.1, 0.1, 0);
        assertThat(fault()).isEqualTo(Fault.BASE_SILENT);
        drive.cut();
        assertThat(fault()).isEqualTo(Fault.BASE_SILENT);
        answer(0);
        assertThat(fault()).isEqualTo(Fault.NONE);
    }

    @Test
    void troubleIsAFaultOnlyIfNoAnswerFollowsAndSoonerOnTheMove() {
        answer(2 * PATIENCE);
        bus.troubled(Fault.BASE_GARBLED, "noise");
        assertThat(fault()).isEqualTo(Fault.NONE);
        follow(0.1, 0.1, 0);
        assertThat(fault()).isEqualTo(Fault.BASE_GARBLED);
        drive.cut();
        answer(11 * PATIENCE);
        assertThat(fault()).isEqualTo(Fault.BASE_SILENT);
    }

    @Test
    void theControlThreadsSideAllocatesNothing() throws Exception {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        answer(0);
        command.left = 0.2;
        Fixtures.assertAllocatesNothing(() -> {
            long before = threads.getCurrentThreadAllocatedBytes();
            drive.read(0, inputs);
            drive.follow(command);
            drive.cut();
            return threads.getCurrentThreadAllocatedBytes() - before;
        });
    }
}
