package io.clearway.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.GarbageCollectionNotificationInfo;
import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.mqtt.Session;
import io.clearway.adapter.realtime.FixedRate;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.realtime.SystemdNotifier;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.WarmUp;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.live.LiveRobot;
import io.clearway.app.live.VirtualHardware;
import io.clearway.core.input.Text;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Supervisor;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.protocol.Topics;
import io.clearway.robot.setup.RobotSetup;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;
import org.HdrHistogram.Histogram;

/** A daemon at 50 Hz that drives the maze to and fro over Mosquitto, beside an empty loop. Arguments: run, broker, seconds. */
public final class Soak {
    private static final int STOPS = 20;

    private static final class TimedWheels implements Drive {
        private final Drive wheels;
        volatile boolean powered;
        volatile long cutAt;

        TimedWheels(Drive wheels) {
            this.wheels = wheels;
        }

        @Override
        public void read(double now, DriveInputs inputs) {
            wheels.read(now, inputs);
        }

        @Override
        public void follow(DriveCommand command) {
            powered = true;
            wheels.follow(command);
        }

        @Override
        public void cut() {
            wheels.cut();
            cutAt = powered ? System.nanoTime() : cutAt;
            powered = false;
        }
    }

    private record Pauses(AtomicLong moving, AtomicLong resting) {}

    private Soak() {}

    public static void main(String[] arguments) throws IOException {
        Broker broker = Broker.at(arguments[1]);
        Scenario maze = ScenarioFile.example("maze");
        RobotSetup usual = maze.setup(0);
        RobotSetup setup = new RobotSetup(
                usual.spec(),
                usual.world(),
                usual.start(),
                usual.drive(),
                usual.pose(),
                50,
                0,
                usual.lidar(),
                false,
                usual.zones());
        WarmUp.run(setup.spec(), 6000, 10);
        System.gc();

        SystemClock clock = new SystemClock();
        Topics topics = new Topics("soak");
        Scheduling scheduling = new Scheduling(
                Scheduling.DEFAULT_PRIORITY, -1, true, warning -> System.out.println("note: " + warning));
        VirtualHardware hardware = new VirtualHardware(setup, Optional.empty(), clock, 1);
        TimedWheels wheels = new TimedWheels(hardware);
        LiveRobot robot = new LiveRobot(
                setup,
                wheels,
                new PoseTiming(clock, true, 0),
                new LiveRobot.Host(clock, broker, topics, scheduling, new SystemdNotifier(null), false),
                LiveRobot.Interference.NONE);
        hardware.publishPoses(robot.link(), topics.of(setup.id(), "pose"));
        FixedRate empty = new FixedRate(
                "empty", clock, DriveSettings.STEP, 0.008, () -> scheduling.applyToThread(1), (now, missed) -> {});
        Supervisor supervisor = robot.robot().supervisor();
        Session operator = new Session(broker, Session.Client.visitor(), (topic, payload, retained) -> {});
        BiConsumer<String, String> command = (name, payload) ->
                operator.deliver(topics.of(setup.id(), "cmd/" + name), payload.getBytes(UTF_8), Link.Delivery.SURE);
        clock.sleepUntil(2);
        Pauses pauses = watchPauses(() -> supervisor.status().resting());

        Map<Event.Type, Integer> outcomes = new TreeMap<>();
        double end = clock.now() + Double.parseDouble(arguments[2]);
        for (int trip = 0; clock.now() < end; trip++) {
            command.accept("goal", trip % 2 == 0 ? "{\"x\": 1.275, \"y\": 0.975}" : "{\"x\": 0.15, \"y\": 0.225}");
            clock.sleepUntil(clock.now() + 1);
            clock.await(() -> supervisor.status().outcome().isPresent(), 60);
            outcomes.merge(supervisor.status().outcome().map(Event::type).orElse(Event.Type.FAILED), 1, Integer::sum);
        }
        long slowestStop = 0;
        for (int stop = 0; stop < STOPS; stop++) {
            command.accept("goal", "{\"x\": 0.55, \"y\": 0.97}");
            clock.sleepUntil(clock.now() + 0.4 + 0.013 * stop);
            long sent = System.nanoTime();
            command.accept("estop", "");
            clock.await(() -> !wheels.powered, 5);
            slowestStop = Math.max(slowestStop, wheels.powered ? Long.MAX_VALUE : wheels.cutAt - sent);
            clock.sleepUntil(clock.now() + 0.5);
            command.accept("reset", "");
        }
        empty.close();
        robot.close();
        System.out.println("trips: " + outcomes);
        show("control loop", robot.daemon().lateness());
        show("empty loop", empty.lateness());
        System.out.println(
                "longest collector pause: " + pauses.moving + " ms in motion, " + pauses.resting + " ms at rest");
        System.out.println("peak resident memory: " + Memory.kilobytes("VmHWM") / 1024 + " MB");
        System.out.println(
                Text.format("slowest of %d emergency stops, from publish to cut: %.1f ms", STOPS, slowestStop / 1e6));
        System.exit(0);
    }

    private static Pauses watchPauses(BooleanSupplier resting) {
        Pauses longest = new Pauses(new AtomicLong(), new AtomicLong());
        // A concurrent collector reports its whole cycles too, which stop nothing.
        ManagementFactory.getGarbageCollectorMXBeans().stream()
                .filter(bean -> !bean.getName().contains("Cycles"))
                .forEach(bean -> ((NotificationEmitter) bean)
                        .addNotificationListener(
                                (notice, unused) -> (resting.getAsBoolean() ? longest.resting : longest.moving)
                                        .accumulateAndGet(
                                                GarbageCollectionNotificationInfo.from(
                                                                (CompositeData) notice.getUserData())
                                                        .getGcInfo()
                                                        .getDuration(),
                                                Math::max),
                                null,
                                null));
        return longest;
    }

    private static void show(String name, Histogram micros) {
        System.out.println(Text.format(
                "%s lateness: median %.2f ms, 99.9%% %.2f ms, worst %.1f ms",
                name,
                micros.getValueAtPercentile(50) / 1e3,
                micros.getValueAtPercentile(99.9) / 1e3,
                micros.getMaxValue() / 1e3));
    }
}
