package io.clearway.pi;

import static io.clearway.model.State.X;
import static io.clearway.model.State.Y;
import static io.clearway.model.State.YAW;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.config.RobotConfig;
import io.clearway.estimate.PoseQueue;
import io.clearway.fleet.Wire;
import io.clearway.motion.Goal;
import io.clearway.robot.Clock;
import io.clearway.robot.Event;
import io.clearway.robot.Fault;
import io.clearway.robot.Link;
import io.clearway.robot.Mode;
import io.clearway.robot.Ports;
import io.clearway.robot.PoseTiming;
import io.clearway.robot.Robot;
import io.clearway.robot.RobotSetup;
import io.clearway.robot.Topics;
import io.clearway.robot.WheeledBase;
import io.clearway.robot.Worker;
import io.clearway.sim.StepMeter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The robot's software through the real Pi4J providers, on a stand-in device tree and a virtual clock. */
class ClosedLoopTest implements Clock, Link, Worker {
    @TempDir
    Path folder;

    private final List<Event> events = new ArrayList<>();
    private final PoseQueue poses = new PoseQueue();
    private final Random noise = new Random(1);
    private StandInPi pi;
    private PiWheels wheels;
    private Robot robot;
    private RobotSetup setup;
    private int step;
    private long allocated;
    private int published;

    @Override
    public double now() {
        return step * 0.01;
    }

    @Override
    public double wall() {
        return now();
    }

    @Override
    public void publish(String topic, byte[] payload, Delivery delivery) {
        published++;
        if (delivery == Delivery.LATEST) {
            robot.inbox().receive(topic, payload, false);
        }
    }

    @Override
    public void rollCall(int number) {
        robot.inbox().rollCallDone(number);
    }

    @Override
    public <T> CompletableFuture<T> submit(Supplier<T> job) {
        return CompletableFuture.completedFuture(job.get());
    }

    private void start(Driver driver, UnaryOperator<String> edit) throws Exception {
        pi = new StandInPi(driver);
        String profile = Files.readString(Path.of("firmware-config/robots", driver.word() + ".yaml"))
                .replace("# estop_pin", "estop_pin");
        RobotConfig.Hardware hardware = RobotConfig.read(
                        Files.writeString(folder.resolve("robot.yaml"), edit.apply(profile)), Optional.empty())
                .requireHardware();
        setup = hardware.setup();
        wheels = PiWheels.open(StandInPi.board(), hardware.wiring());
        assertThat(pi.power(0)).as("the duty that a crash left is gone").isZero();
        robot = Robot.assemble(
                setup,
                new Ports(
                        this,
                        new WheeledBase(setup, wheels, poses),
                        poses,
                        new PoseTiming(this, true, 0),
                        new Topics("s"),
                        this,
                        Wire::decode,
                        this,
                        1,
                        events::add));
        robot.inbox().connected();
    }

    @AfterEach
    void stop() throws IOException {
        wheels.close();
        assertThat(Math.abs(pi.power(0)) + Math.abs(pi.power(1))).isZero();
        robot.close();
        pi.close();
    }

    private void run(double seconds) throws IOException {
        for (int end = step + (int) (100 * seconds); step < end; step++) {
            if (step % 3 == 0) {
                poses.offer(
                        pi.truth[X] + 0.003 * noise.nextGaussian(),
                        pi.truth[Y] + 0.003 * noise.nextGaussian(),
                        pi.truth[YAW] + 0.01 * noise.nextGaussian(),
                        now());
            }
            long before = StepMeter.allocated();
            boolean ticked = robot.control().tick(now(), 0);
            allocated += StepMeter.allocated() - before;
            if (ticked) {
                robot.supervisor().step();
            }
            pi.step(wheels, setup.drive().encoders());
        }
    }

    private void assertReaches(Goal goal) throws IOException {
        events.clear();
        robot.inbox().goTo("g", goal);
        run(10);
        assertThat(events).extracting(Event::type).containsExactly(Event.Type.ACCEPTED, Event.Type.ARRIVED);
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

    @Test
    void aWholeTickAllocatesNothingWithPinWritesPosesAndTelemetry() throws Exception {
        start(Driver.TB6612FNG, profile -> profile.replace("source: wheels", "source: mqtt"));
        Fixtures.assertAllocatesNothing(() -> {
            allocated = 0;
            published = 0;
            assertReaches(new Goal(0.8, 0.4, 0, 1));
            assertReaches(new Goal(0.2, 0.5, 0, -2));
            robot.interlock().trip(Fault.STOP_MESSAGE);
            run(0.2);
            robot.inbox().receive("clearway/s/rover/cmd/reset", new byte[0], false);
            run(0.2);
            assertThat(published).isGreaterThan(300);
            return allocated;
        });
    }

    private void driveUntil(Runnable trouble, double seconds, Fault fault) throws Exception {
        robot.inbox().goTo("g", Goal.at(1.5, 0));
        run(1.5);
        assertThat(pi.power(0)).isGreaterThan(0.3);
        trouble.run();
        run(seconds);
        assertThat(Math.abs(pi.power(0)) + Math.abs(pi.power(1))).isZero();
        run(0.1);
        assertThat(events).anyMatch(event -> event.reason().equals(fault.reason()));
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

    @Test
    void anExceptionOnTheControlThreadCutsTheMotors() throws Exception {
        start(Driver.L298N, profile -> profile);
        driveUntil(robot.control()::close, 0.06, Fault.EXCEPTION);
    }
}
