package io.clearway.robot.place;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.Workbench;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.Plant;
import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.Building;
import io.clearway.robot.io.Code;
import io.clearway.robot.mission.Event;
import io.clearway.robot.protocol.MapMessage;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.SetupBuilder;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A whole robot whose only poses are its lidar's, in a building that the test can move it about in. */
class PositioningTest {
    private static final RobotSpec ROVER = Fixtures.rover("r");
    private static final LidarSettings LIDAR = new LidarSettings(new Pose(0.05, 0.02, 1), 6.3, 240, 0.05, 12, 10, 0.01);
    private static final Disturbance WHEELS = new Disturbance(0, 0, 0, List.of(), 0.1, 0, 0.03);

    private final Random random = new Random(1);
    private final Scan scan = new Scan();
    private Building building;
    private Plant plant;
    private Workbench bench;
    /** Takes the plant's pose to the building's frame. It changes when the robot is carried. */
    private Pose carried = Pose.ORIGIN;

    private void start(Building where, World known, Pose pose) {
        building = where;
        RobotSetup setup = new SetupBuilder(ROVER, known, WHEELS.driveOf(ROVER))
                .start(pose)
                .lidar(Optional.of(LIDAR))
                .locating(true)
                .build();
        plant = new Plant(ROVER, State.atRest(pose), setup.drive(), WHEELS, (step, state) -> {});
        bench = new Workbench(setup, plant);
    }

    @AfterEach
    void close() {
        if (bench != null) {
            bench.robot.close();
        }
    }

    private Pose truth() {
        return carried.then(State.pose(plant.truth()));
    }

    private void carryTo(Pose pose) {
        carried = pose.then(State.pose(plant.truth()).inverse());
    }

    private void runUntil(BooleanSupplier condition, double seconds) {
        for (double end = bench.now() + seconds; !condition.getAsBoolean(); ) {
            assertThat(bench.now())
                    .as("%s, after %s", bench.robot.supervisor().status(), bench.events)
                    .isLessThan(end);
            double now = bench.now();
            bench.step();
            for (int beam = 0; beam < LIDAR.beams() / 10; beam++) {
                double angle = State.wrap(-2 * Math.PI * scan.size() / LIDAR.beams());
                scan.add(angle, building.range(truth().then(LIDAR.mount()), angle) + 0.01 * random.nextGaussian(), now);
            }
            if (scan.size() == LIDAR.beams()) {
                bench.robot.see(scan);
                scan.clear();
            }
            assertThat(building.clearance(truth().x(), truth().y())).isGreaterThan(0.12);
        }
    }

    private BooleanSupplier told(Code code) {
        int before = bench.events.size();
        return () -> bench.events.stream()
                .skip(before)
                .anyMatch(event -> event.why().code().equals(code));
    }

    private void assertArrivesAt(double x, double y, double seconds) {
        runUntil(() -> bench.events.stream().anyMatch(event -> event.type() == Event.Type.ARRIVED), seconds);
        assertThat(truth().distanceTo(new Pose(x, y, 0)))
                .isLessThan(ROVER.tolerance().position());
    }

    @Test
    void aRobotThatIsCarriedOffBrakesSaysSoFindsItselfAndStillArrives() {
        start(Building.flat(), Building.flat().world(), new Pose(1, 2, 0));
        bench.robot.goTo("g", Goal.at(6, 3));
        runUntil(() -> truth().x() > 1.8, 10);
        carryTo(new Pose(9, 2.5, 2));
        runUntil(told(PlaceCode.LOST), 0.6);
        runUntil(told(PlaceCode.LOCATED), 5);
        assertThat(truth().distanceTo(new Pose(9, 2.5, 2))).isLessThan(0.6);
        assertArrivesAt(6, 3, 30);
    }

    @Test
    void inASymmetricRoomItWaitsToBeToldWhereItIs() {
        Building room = new Building(6, 4, List.of(), 12);
        start(room, room.world(), new Pose(1, 1, 0));
        carryTo(new Pose(4, 2.5, 1));
        bench.robot.goTo("g", Goal.at(5, 3));
        runUntil(() -> bench.now() > 4, 5);
        assertThat(bench.robot.supervisor().status().reason()).contains("more than one place");
        assertThat(truth().distanceTo(new Pose(4, 2.5, 1))).isLessThan(1e-6);
        bench.robot
                .inbox()
                .receive("clearway/s/r/cmd/pose", "{\"x\": 4.2, \"y\": 2.4, \"yaw\": 0.8}".getBytes(UTF_8), false);
        assertArrivesAt(5, 3, 20);
    }

    @Test
    void withNoWorldItMapsOnTheWay() {
        start(Building.flat(), new World(List.of(), null), new Pose(1, 2, 0));
        bench.robot.goTo("g", Goal.at(5.5, 2));
        assertArrivesAt(5.5, 2, 40);
        assertThat(bench.robot
                        .positioning()
                        .flatMap(Positioning::survey)
                        .orElseThrow()
                        .extent()
                        .width())
                .isGreaterThan(11);
    }

    @Test
    void steeredAtAWallThatOnlyTheLidarKnowsItStopsShortAndSaysSo() {
        start(Building.flat(), new World(List.of(), null), new Pose(3.2, 1.5, 0));
        for (int tenth = 1; tenth <= 50; tenth++) {
            bench.robot.inbox().receive("clearway/s/r/cmd/drive", "{\"v\": 0.5, \"omega\": 0}".getBytes(UTF_8), false);
            double until = tenth / 10.0;
            runUntil(() -> bench.now() >= until, 1);
        }
        assertThat(truth().x() + ROVER.body().box().maxX)
                .isBetween(3.85, 4 - ROVER.tuning().margin());
        assertThat(bench.robot.supervisor().status().reason()).contains("in the way");
    }

    @Test
    void itKeepsItsPaceAlongABareCorridor() {
        Building corridor = new Building(14, 1.2, List.of(), 3);
        start(corridor, corridor.world(), new Pose(1, 0.6, 0));
        bench.robot.goTo("g", Goal.at(13, 0.6));
        assertArrivesAt(13, 0.6, 1.3 * 12 / ROVER.cruise().speed());
    }

    @Test
    void noTwoRunsThatMapShareADigest() {
        World empty = new World(List.of(), null);
        assertThat(List.of(
                        new MapMessage(empty).digest(),
                        MapMessage.ofOwnFrame(empty, "a", 1).digest(),
                        MapMessage.ofOwnFrame(empty, "a", 2).digest(),
                        MapMessage.ofOwnFrame(empty, "b", 1).digest()))
                .doesNotHaveDuplicates();
    }
}
