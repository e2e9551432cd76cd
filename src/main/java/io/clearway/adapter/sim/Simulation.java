package io.clearway.adapter.sim;

import io.clearway.core.geometry.Convex;
import io.clearway.core.model.State;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.robot.Ports;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Drive;
import io.clearway.robot.io.DriveInputs;
import io.clearway.robot.loop.ControlLoop;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Observer;
import io.clearway.robot.protocol.Connection;
import io.clearway.robot.protocol.PoseTiming;
import io.clearway.robot.protocol.Topics;
import io.clearway.robot.setup.RobotSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Runs a scenario's robots, with the software that ships, on a virtual clock. */
public final class Simulation implements AutoCloseable {
    /** Seconds that a route search takes on the virtual clock, unless another time is set: as on a desktop computer. */
    public static final double USUAL_SEARCH_TIME = 0.14;

    private static final double STEP = DriveSettings.STEP;

    private record Member(
            Robot robot,
            Drive drive,
            @SuppressWarnings("ArrayRecordComponent") double[] truth,
            Tracker tracker,
            Optional<SimulatedLidar> lidar) {}

    private final Scenario scenario;
    private final Agenda agenda = new Agenda();
    private final VirtualBroker broker;
    private final List<Member> members = new ArrayList<>();
    private final Recording recording;
    private final StepMeter meter = new StepMeter();
    private final UnaryOperator<RobotSetup> amend;
    private final Flaws flaws;
    private long step;
    private int missed;

    /** @param events hears each event with its time */
    public Simulation(Scenario scenario, long seed, BiConsumer<Double, Event> events) {
        this(scenario, seed, events, UnaryOperator.identity());
    }

    /** @param amend changes what each robot is told */
    public Simulation(Scenario scenario, long seed, BiConsumer<Double, Event> events, UnaryOperator<RobotSetup> amend) {
        this.scenario = scenario;
        this.amend = amend;
        flaws = scenario.disturbance().map(Disturbance::flaws).orElse(Flaws.NONE);
        SplittableRandom random = new SplittableRandom(seed);
        broker = new VirtualBroker(agenda, scenario.network(), random.split());
        recording = new Recording(scenario);
        for (int i = 0; i < scenario.robots().size(); i++) {
            members.add(join(scenario, i, random, event -> events.accept(agenda.now(), event)));
        }
        for (int i = 0; i < scenario.appearing().size(); i++) {
            Scenario.Appearing obstacle = scenario.appearing().get(i);
            String name = "appearing-" + i;
            agenda.after(
                    obstacle.time(),
                    () -> members.forEach(member -> member.robot.obstacles().put(name, obstacle.pieces())));
            if (obstacle.vanishes()) {
                agenda.after(
                        obstacle.until(),
                        () -> members.forEach(member -> member.robot.obstacles().put(name, List.of())));
            }
        }
    }

    private Member join(Scenario scenario, int index, SplittableRandom random, Consumer<Event> events) {
        Scenario.Entry entry = scenario.robots().get(index);
        RobotSetup setup = amend.apply(scenario.setup(index));
        Drive drive;
        double[] truth;
        if (entry.spec().body().is3d()) {
            ExactPlant plant = new ExactPlant(entry.spec(), entry.start());
            drive = plant;
            truth = plant.truth();
        } else {
            Plant plant = new Plant(
                    entry.spec(),
                    entry.start(),
                    setup.drive(),
                    scenario.disturbance().orElse(null),
                    (count, state) -> {});
            drive = plant;
            truth = plant.truth();
        }
        Clock clock = agenda.clock(random.nextDouble() * scenario.network().clockSkew());
        Robot robot = Robot.assemble(
                setup,
                new Ports(
                        clock,
                        drive,
                        new Connection(
                                new Topics("sim"),
                                broker.linkOf(setup.id()),
                                new PoseTiming(clock, true, 0),
                                broker::decode),
                        agenda.worker(),
                        random.nextLong(1L << 31)));
        robot.supervisor().addObserver(Observer.ofEvents(events));
        broker.connect(setup.id(), robot.inbox());
        robot.send(entry.mission());
        return new Member(
                robot,
                drive,
                truth,
                new Tracker(scenario.disturbance().orElse(Disturbance.NONE), random.nextLong()),
                scenario.lidar(index, random::nextLong));
    }

    /** Runs to the end, calling back after each sample. */
    public Recording run(Consumer<Recording> progress) {
        while (!recording.over()) {
            if (step()) {
                progress.accept(recording);
            }
        }
        return recording;
    }

    /** Runs one wheel step, and returns whether it took a sample. */
    public boolean step() {
        boolean sampled = step % Math.round(Recording.INTERVAL / STEP) == 0;
        advance();
        if (sampled) {
            recording.add(
                    members.stream().map(Member::truth).toList(),
                    members.stream()
                            .map(member -> member.robot.supervisor().status())
                            .toList());
        }
        return sampled;
    }

    /** Runs one wheel step and records nothing, for runs that are too long to keep. */
    public void advance() {
        double now = step * STEP;
        agenda.advanceTo(now);
        boolean stalled = flaws.stalledAt(now);
        for (Member member : members) {
            if (stalled) {
                member.drive.read(now, new DriveInputs());
                member.tracker.observe(now, State.pose(member.truth));
            } else {
                tick(member, now);
            }
        }
        for (int i = 0; i < members.size(); i++) {
            scan(i, now);
        }
        missed = stalled ? missed + 1 : 0;
        step++;
    }

    private void scan(int index, double now) {
        Member member = members.get(index);
        if (member.lidar.isPresent()) {
            List<Convex> others = scenario.bodiesAround(index, other -> members.get(other).truth);
            member.lidar.get().observe(now, State.pose(member.truth), others, member.robot::see);
        }
    }

    private void tick(Member member, double now) {
        ControlLoop control = member.robot.control();
        long before = StepMeter.allocated();
        boolean ticked = control.tick(now, missed);
        meter.record(control.stepNanos(), StepMeter.allocated() - before);
        member.tracker.observe(now, State.pose(member.truth));
        if (member.robot.setup().locates()) {
            member.tracker.deliver(now, unheard -> {});
        } else {
            member.tracker.deliverTo(now, member.robot.poses());
        }
        if (ticked) {
            member.robot.supervisor().step();
        }
    }

    public Robot robot(int index) {
        return members.get(index).robot;
    }

    /** The virtual clock, whose wall time begins at 0. */
    public Clock clock() {
        return agenda.clock(0);
    }

    public Recording recording() {
        return recording;
    }

    public StepMeter meter() {
        return meter;
    }

    public void setSearchTime(double seconds) {
        agenda.setSearchTime(seconds);
    }

    public double meanSearchMillis() {
        return agenda.meanSearchMillis();
    }

    public double slowestSearchMillis() {
        return agenda.slowestSearchMillis();
    }

    /** Bytes of trajectory messages that each robot has published per second. */
    public double bytesPerRobotSecond() {
        return IntStream.range(0, members.size()).mapToLong(this::bytesSentBy).sum() / (step * STEP * members.size());
    }

    public long bytesSentBy(int index) {
        return broker.bytesOf(robot(index).setup().id());
    }

    @Override
    public void close() {
        members.forEach(member -> member.robot.close());
    }
}
