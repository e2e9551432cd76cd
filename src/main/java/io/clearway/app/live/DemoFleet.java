package io.clearway.app.live;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.mqtt.Operator;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.realtime.SystemdNotifier;
import io.clearway.adapter.sim.Recording;
import io.clearway.adapter.sim.Scenario;
import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.core.geometry.Convex;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Json;
import io.clearway.core.input.ShapeFormat;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Fault;
import io.clearway.robot.mission.Mode;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.protocol.Topics;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A scenario's robots as real daemons on simulated hardware, over a real broker. */
public final class DemoFleet implements AutoCloseable {
    public static final Topics TOPICS = new Topics("demo");
    private static final Logger LOG = LoggerFactory.getLogger(DemoFleet.class);
    private static final double JOIN_SECONDS = 20;

    private final Scenario scenario;
    private final SystemClock clock = new SystemClock();
    private final Broker broker;
    private final Operator operator;
    private final List<LiveRobot> robots = new ArrayList<>();
    private final List<VirtualHardware> hardware = new ArrayList<>();
    private final Map<SimulatedLidar, VirtualLidar> lidars = new HashMap<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final List<String> obstacles = new CopyOnWriteArrayList<>();
    private volatile double startedAt = Double.POSITIVE_INFINITY;

    public DemoFleet(Scenario scenario, Broker broker, long seed) {
        this.scenario = scenario;
        this.broker = broker;
        operator = new Operator(broker, Optional.of(TOPICS.site())).gather();
        // A demo that was killed leaves claims where no robot stands.
        operator.robots().forEach((name, online) -> {
            if (!online) {
                operator.forget(name);
            }
        });
        SplittableRandom random = new SplittableRandom(seed);
        LiveRobot.Host host = new LiveRobot.Host(
                clock,
                broker,
                TOPICS,
                new Scheduling(Scheduling.DEFAULT_PRIORITY, -1, false, warning -> {}),
                new SystemdNotifier(null),
                false);
        for (int i = 0; i < scenario.robots().size(); i++) {
            RobotSetup setup = scenario.setup(i);
            VirtualHardware wheels = new VirtualHardware(setup, scenario.disturbance(), clock, random.nextLong());
            wheels.startScenarioAt(startedAt);
            LiveRobot robot = new LiveRobot(
                    setup,
                    wheels,
                    new PoseTiming(clock, true, 0),
                    host,
                    new FaultyNetwork(
                            scenario.network(), setup.id(), () -> clock.now() - startedAt, timer, random.split()));
            if (!setup.locates()) {
                wheels.publishPoses(robot.link(), TOPICS.of(setup.id(), "pose"));
            }
            hardware.add(wheels);
            robots.add(robot);
        }
        for (int i = 0; i < robots.size(); i++) {
            int index = i;
            scenario.lidar(index, random::nextLong).ifPresent(lidar -> startLidar(index, lidar));
        }
    }

    private void startLidar(int index, SimulatedLidar lidar) {
        lidar.startScenarioAt(startedAt);
        lidars.put(
                lidar,
                new VirtualLidar(
                        lidar,
                        hardware.get(index),
                        () -> scenario.bodiesAround(
                                index,
                                other -> hardware.get(other)
                                        .stateAt(hardware.get(other).newestStep())),
                        clock,
                        robots.get(index).robot()::see));
    }

    /** Gives every robot its goal, and records until all are done, time is up, or {@code interrupted} says so. */
    public Recording run(Consumer<Recording> progress, BooleanSupplier interrupted) {
        awaitJoining();
        long step = 2 * (long) Math.ceil(clock.now() / Recording.INTERVAL);
        startedAt = step * DriveSettings.STEP;
        hardware.forEach(wheels -> wheels.startScenarioAt(startedAt));
        lidars.keySet().forEach(lidar -> lidar.startScenarioAt(startedAt));
        clock.sleepUntil(startedAt);
        scheduleObstacles();
        for (int i = 0; i < robots.size(); i++) {
            robots.get(i).robot().send(scenario.robots().get(i).mission());
        }
        Recording recording = new Recording(scenario);
        do {
            long wanted = step;
            if (!clock.await(() -> hardware.stream().allMatch(wheels -> wheels.newestStep() >= wanted), JOIN_SECONDS)) {
                throw new Failure("a robot's control loop has stopped");
            }
            recording.add(
                    hardware.stream().map(wheels -> wheels.stateAt(wanted)).toList(),
                    robots.stream()
                            .map(robot -> robot.robot().supervisor().status())
                            .toList());
            progress.accept(recording);
            IntStream.range(0, robots.size()).forEach(this::recoverFromStall);
            step += Math.round(Recording.INTERVAL / DriveSettings.STEP);
        } while (!recording.over() && !interrupted.getAsBoolean());
        return recording;
    }

    /** A desktop can stall for longer than a robot may. The demo then does what a robot's operator would. */
    private void recoverFromStall(int index) {
        Robot robot = robots.get(index).robot();
        Fault fault = robot.interlock().fault();
        if ((fault == Fault.HANG || fault == Fault.OVERRUNS)
                && robot.supervisor().status().mode() == Mode.FAULT) {
            LOG.warn(
                    "This computer stalled; resetting {} and sending its goal again",
                    robot.setup().id());
            robot.reset();
            robot.send(scenario.robots().get(index).mission());
            clock.await(() -> robot.supervisor().status().mode() != Mode.FAULT, 1);
        }
    }

    private void awaitJoining() {
        Function<LiveRobot, String> obstacle = robot -> robot.link()
                .refusal()
                .getNow(robot.robot().supervisor().status().reason());
        clock.await(
                () -> robots.stream().anyMatch(robot -> robot.link().refusal().isDone())
                        || robots.stream().map(obstacle).allMatch(String::isEmpty),
                JOIN_SECONDS);
        robots.stream()
                .filter(robot -> robot.link().refusal().isDone())
                .findFirst()
                .ifPresent(robot -> {
                    throw new Failure(obstacle.apply(robot));
                });
        // The embedded broker keeps no trajectories for latecomers, so every robot gets time to speak once more.
        clock.sleepUntil(clock.now() + (robots.size() > 1 ? 0.4 : 0));
    }

    private void scheduleObstacles() {
        for (Scenario.Appearing late : scenario.appearing()) {
            for (Convex piece : late.pieces()) {
                String name = "appearing-" + obstacles.size();
                obstacles.add(name);
                publishAt(late.time(), name, Json.bytes(ShapeFormat.write(piece)));
                if (late.vanishes()) {
                    publishAt(late.until(), name, new byte[0]);
                }
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // If the broker is gone, the robots have stopped and say so.
    private void publishAt(double time, String obstacle, byte[] shape) {
        timer.schedule(
                () -> robots.get(0).link().publish(TOPICS.obstacle(obstacle), shape, Link.Delivery.KEPT),
                (long) (time * 1e3),
                TimeUnit.MILLISECONDS);
    }

    /** Stops the robots, and takes what they left off the broker. */
    @Override
    public void close() {
        timer.shutdownNow();
        lidars.values().forEach(VirtualLidar::close);
        hardware.forEach(VirtualHardware::close);
        robots.forEach(robot -> robot.daemon().close());
        robots.forEach(robot -> robot.link().close());
        operator.close();
        try (Operator cleaner = new Operator(broker, Optional.of(TOPICS.site()))) {
            robots.stream()
                    .filter(robot -> !robot.link().refusal().isDone())
                    .forEach(robot -> cleaner.forget(new Operator.Name(
                            TOPICS.site(), robot.robot().setup().id())));
            obstacles.forEach(name -> cleaner.setObstacle(TOPICS.site(), name, new byte[0]));
        } catch (Failure e) {
            LOG.warn("The demo's retained messages stay on the broker: {}", e.getMessage());
        }
    }
}
