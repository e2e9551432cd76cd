package io.clearway.adapter.pi;

import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.Workbench;
import io.clearway.adapter.base.ModelledDrive;
import io.clearway.app.config.RobotConfig;
import io.clearway.core.geometry.Pose;
import io.clearway.core.motion.Goal;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Fault;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mode;
import io.clearway.robot.setup.RobotSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The robot's software through the real Pi4J providers, on a stand-in device tree and a virtual clock. */
class ClosedLoopTest {
    @TempDir
    Path folder;

    private final Random noise = new Random(1);
    private StandInPi pi;
    private PiBase base;
    private ModelledDrive wheels;
    private Robot robot;
    private RobotSetup setup;
    private Workbench bench;

    private void start(Driver driver, UnaryOperator<String> edit) throws Exception {
        pi = new StandInPi(driver);
        String profile = Files.readString(Path.of("firmware-config/robots", driver.word() + ".yaml"))
                .replace("# estop_pin", "estop_pin");
        RobotConfig.Hardware hardware = RobotConfig.read(
                        Files.writeString(folder.resolve("robot.yaml"), edit.apply(profile)), Optional.empty())
                .requireHardware();
        setup = hardware.setup();
        base = PiBase.open(StandInPi.board(), (Wiring) hardware.base());
        wheels = new ModelledDrive(base, hardware.model());
        assertThat(pi.power(0)).as("the duty that a crash left is gone").isZero();
        bench = new Workbench(setup, wheels);
        robot = bench.robot;
    }

    @AfterEach
    void stop() throws IOException {
        base.close();
        assertThat(Math.abs(pi.power(0)) + Math.abs(pi.power(1))).isZero();
        robot.close();
        pi.close();
    }

    private void run(double seconds) throws IOException {
        for (int end = bench.steps + (int) (100 * seconds); bench.steps < end; ) {
            if (bench.steps % 3 == 0) {
                robot.poses()
                        .offer(
                                new Pose(
                                        pi.truth[X] + 0.003 * noise.nextGaussian(),
                                        pi.truth[Y] + 0.003 * noise.nextGaussian(),
                                        pi.truth[YAW] + 0.01 * noise.nextGaussian()),
                                bench.now());
            }
            bench.step();
            pi.step(wheels, setup.drive().encoders());
        }
    }

    private void assertReaches(Goal goal) throws IOException {
        bench.events.clear();
        robot.goTo("g", goal);
        run(10);
        assertThat(bench.events).extracting(Event::type).containsExactly(Event.Type.ACCEPTED, Event.Type.ARRIVED);
        assertThat(goal.distanceFrom(pi.truth))
                .isLessThan(setup.spec().tolerance().position());
    }

    @ParameterizedTest
    @EnumSource(Driver.class)
    void eachDriverDrivesForwardAndBackOnEncodersAlone(Driver driver) throws Exception {
        start(driver, profile -> profile);
        assertReaches(new Goal(0.8, 0.4, 0, 1));
        assertReaches(new Goal(0.65, 0.2, 0, 1));
    }

    @Test
    void posesAloneAreEnoughAndAWheelMayBeInverted() throws Exception {
        start(
                Driver.L298N,
                profile -> profile.replace("source: wheels", "source: mqtt")
                        .replace("[17, 27]", "[17, 27], invert: true")
                        .replaceAll("(?s)encoders:.*?\n\n", ""));
        pi.response[0] = -1;
        assertReaches(Goal.at(0.8, -0.5));
    }

    /** One motor is mounted the other way round, so on a straight line one side decays fast and the other slowly. */
    @ParameterizedTest
    @CsvSource({"0.55, 0, 0.01", "0.1, 0.05, 1"})
    void aDrv8833HoldsItsHeadingOnlyWithALineForEachDirection(double fastDeadband, double least, double most)
            throws Exception {
        start(
                Driver.DRV8833,
                profile -> profile.replace("[17]", "[17], invert: true")
                        .replace("fast_decay_deadband: 0.5", "fast_decay_deadband: " + fastDeadband));
        pi.response[0] = -1;
        robot.goTo("g", Goal.at(1, 0));
        double swerve = 0;
        for (int step = 0; step < 100; step++) {
            run(0.02);
            swerve = Math.max(swerve, Math.abs(pi.truth[YAW]));
        }
        assertThat(swerve).isBetween(least, most);
    }

    @ParameterizedTest
    @EnumSource(Driver.class)
    void noStepOfTheStopHookReversesAWheelOrSpeedsItUp(Driver driver) throws Exception {
        start(driver, profile -> profile);
        base.power(-0.6, 0.7);
        double left = pi.power(0);
        double right = pi.power(1);
        for (String step : base.stopSteps()) {
            String target = step.substring(step.indexOf(' ') + 1);
            if (step.startsWith("gpio")) {
                pi.setPin(Integer.parseInt(target), false);
            } else {
                Files.writeString(Path.of(target, "duty_cycle"), "0\n");
            }
            assertThat(pi.power(0) + 0.0).as(step).isBetween(left, 0.0);
            assertThat(pi.power(1) + 0.0).as(step).isBetween(0.0, right);
        }
        assertThat(Math.abs(pi.power(0)) + Math.abs(pi.power(1))).isZero();
    }

    @Test
    @Timeout(30)
    void aCutBrakesATb6612AndThenPutsItOnStandby() throws Exception {
        start(Driver.TB6612FNG, profile -> profile);
        Path standby = StandInPi.board().resolve("gpio/22");
        // A busy machine may let the time to brake run out between the two calls.
        do {
            base.power(0.5, 0.5);
            base.cut();
            assertThat(pi.power(0) + pi.power(1)).isZero();
        } while (Files.readString(standby).equals("0"));
        while (Files.readString(standby).equals("1")) {
            Thread.sleep(10);
            base.cut();
        }
    }

    @Test
    void aWholeTickAllocatesNothingWithPinWritesPosesAndTelemetry() throws Exception {
        start(Driver.TB6612FNG, profile -> profile.replace("source: wheels", "source: mqtt"));
        Fixtures.assertAllocatesNothing(() -> {
            bench.allocated = 0;
            bench.published = 0;
            assertReaches(new Goal(0.8, 0.4, 0, 1));
            assertReaches(new Goal(0.2, 0.5, 0, -2));
            robot.interlock().trip(Fault.STOP_MESSAGE);
            run(0.2);
            robot.inbox().receive("clearway/s/rover/cmd/reset", new byte[0], false);
            run(0.2);
            assertThat(bench.published).as("ten states a second").isGreaterThan(200);
            return bench.allocated;
        });
    }

    private void driveUntil(Runnable trouble, double seconds, Fault fault) throws Exception {
        robot.goTo("g", Goal.at(1.5, 0));
        run(1.5);
        assertThat(pi.power(0)).isGreaterThan(0.3);
        trouble.run();
        run(seconds);
        assertThat(Math.abs(pi.power(0)) + Math.abs(pi.power(1))).isZero();
        run(0.1);
        assertThat(bench.events).anyMatch(event -> event.reason().equals(fault.reason()));
    }

    @ParameterizedTest
    @CsvSource({"0, RIGHT_STALLED", "-1, RIGHT_REVERSED"})
    void aWheelThatDoesNotFollowCutsTheMotors(double response, Fault fault) throws Exception {
        start(Driver.DRV8833, profile -> profile);
        driveUntil(() -> pi.response[1] = response, 1.2, fault);
    }

    @Test
    void theStopSwitchCutsTheMotorsInOneStepAndBarsAReset() throws Exception {
        start(Driver.PWM_DIR, profile -> profile);
        driveUntil(
                () -> org.junit.jupiter.api.Assertions.assertDoesNotThrow(() -> pi.setPin(4, true)),
                0.01,
                Fault.STOP_PIN);
        robot.inbox().receive("clearway/s/rover/cmd/reset", new byte[0], false);
        run(0.2);
        assertThat(robot.supervisor().status().mode()).isEqualTo(Mode.ESTOP);
    }

    @ParameterizedTest
    @CsvSource({"estop_pin, false", "'# estop_pin', true"})
    void theLoopMayDozeOnlyWithoutAStopSwitch(String line, boolean mayDoze) throws Exception {
        start(Driver.PWM_DIR, profile -> profile.replace("estop_pin", line));
        run(0.2);
        assertThat(robot.control().idle()).isEqualTo(mayDoze);
    }

    @Test
    void anExceptionOnTheControlThreadCutsTheMotors() throws Exception {
        start(Driver.L298N, profile -> profile);
        driveUntil(robot.control()::close, 0.06, Fault.EXCEPTION);
    }
}
