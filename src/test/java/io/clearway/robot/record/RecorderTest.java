package io.clearway.robot.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.clearway.Fixtures;
import io.clearway.adapter.sim.Simulation;
import io.clearway.core.motion.Goal;
import io.clearway.navigate.control.SolveLimit;
import io.clearway.robot.io.Fault;
import io.clearway.robot.mission.Event;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
    @TempDir
    Path folder;

    private final List<Event> events = new ArrayList<>();
    private Simulation simulation;

    private Recorder record(String scenario, int robot, Archive archive) {
        simulation = new Simulation(Flights.scenario(scenario), 1, (time, event) -> events.add(event));
        return new Recorder(simulation.robot(robot), simulation.clock(), archive);
    }

    private void run(double seconds, Runnable afterStep) {
        for (int step = 0; step < 100 * seconds; step++) {
            simulation.step();
            afterStep.run();
        }
    }

    @AfterEach
    void close() {
        simulation.close();
    }

    private long replayAll(Flights.Shelf shelf, Replayer.Watcher watcher) throws IOException {
        long ticks = 0;
        for (ByteArrayOutputStream file : shelf.files) {
            Flights.Outcome outcome = Flights.replay(file.toByteArray(), folder, watcher);
            assertThat(outcome).isEqualTo(new Flights.Outcome(true, true, outcome.ticks(), 0));
            ticks += outcome.ticks();
        }
        return ticks;
    }

    @Test
    void everyFileOfARobotInAFleetReplaysAloneThroughAStopAndAReset() throws IOException {
        Flights.Shelf shelf = new Flights.Shelf();
        try (Recorder recorder = record(Flights.FLEET, 1, shelf)) {
            run(8, recorder::step);
            simulation.robot(1).interlock().trip(Fault.STOP_MESSAGE);
            run(1, recorder::step);
            simulation.robot(1).reset();
            simulation.robot(1).goTo("again", Goal.at(4.5, 2.5));
            run(8, recorder::step);
        }
        Set<String> seen = new HashSet<>();
        long ticks = replayAll(shelf, (setup, inputs, tick) -> {
            seen.add(tick.command().powered ? (tick.command().speed > 0.3 ? "driving" : "slow") : "off");
            if (inputs.orders != null && inputs.orders.peers().length > 0) {
                seen.add("peer");
            }
        });
        assertThat(ticks).isEqualTo(1700);
        assertThat(shelf.files).hasSizeGreaterThan(5);
        assertThat(seen).contains("driving", "off", "peer");
    }

    @Test
    void aRobotThatSeesAndLocatesItselfReplaysExactly() throws IOException {
        Flights.Shelf shelf = new Flights.Shelf();
        String scenario = """
                format: 1
                world:
                  bounds: [[0, 0], [5, 3]]
                  obstacles:
                    - {box: {center: [1.5, 0.4], size: [0.6, 0.4]}}
                    - {box: {center: [2, 1.5], size: [0.3, 0.3]}, hidden: true}
                    - {circle: {center: [0, 0], radius: 0.15}, path: [[0, 3.5, 2.4], [6, 0.5, 2.2]]}
                robots:
                  - id: a
                    footprint: [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]]
                    limits: {speed: 0.6, accel: 0.8, turn_rate: 1.5}
                    start: [0.5, 1.5, 0]
                    goal: [4.5, 1.5]
                    lidar: {beams: 180}
                    pose: {source: lidar}
                """;
        try (Recorder recorder = record(scenario, 0, shelf)) {
            run(5, recorder::step);
        }
        Set<String> seen = new HashSet<>();
        long ticks = replayAll(shelf, (setup, inputs, tick) -> {
            seen.add(tick.command().speed > 0.1 ? "driving" : "slow");
            if (inputs.orders != null && inputs.orders.sensed() != null) {
                seen.add(inputs.orders.sensed().movers().length > 0 ? "mover" : "ground");
            }
        });
        assertThat(ticks).isEqualTo(500);
        assertThat(seen).contains("driving", "mover");
    }

    @Test
    void solvesThatTheClockCutShortReplayExactly() throws IOException {
        Flights.Shelf shelf = new Flights.Shelf();
        try (Recorder recorder = record(Flights.FLEET, 0, shelf)) {
            simulation.robot(0).control().limitSolveTo(1e-9);
            run(4, recorder::step);
        }
        Set<Integer> cuts = new HashSet<>();
        replayAll(shelf, (setup, inputs, tick) -> cuts.add(inputs.solveCuts));
        assertThat(cuts).anyMatch(cut -> cut != SolveLimit.UNCUT);
    }

    @Test
    void afterAStalledDiskANewFileBeginsThatReplaysExactly() throws IOException {
        Flights.Shelf shelf = new Flights.Shelf();
        try (Recorder recorder = record(Flights.FLEET, 0, shelf)) {
            run(12, () -> {});
            run(1, recorder::step);
        }
        assertThat(replayAll(shelf, (setup, inputs, tick) -> {})).isEqualTo(1024 + 99);
    }

    @Test
    void aFailingDiskIsReportedOnceAndNeverStopsTheRobot() throws IOException {
        AtomicBoolean full = new AtomicBoolean(true);
        Flights.Shelf shelf = new Flights.Shelf() {
            @Override
            public OutputStream begin() throws IOException {
                if (full.get()) {
                    throw new IOException("No space left on device");
                }
                return super.begin();
            }
        };
        try (Recorder recorder = record(Flights.FLEET, 0, shelf)) {
            run(35, recorder::step);
            full.set(false);
            run(30, recorder::step);
        }
        assertThat(events)
                .filteredOn(event -> event.why().code().word().contains("recording"))
                .extracting(Event::reason)
                .containsExactly("not recording: No space left on device", "the recorder works again");
        assertThat(simulation.recording().arrivals()).isEqualTo(2);
        assertThat(replayAll(shelf, (setup, inputs, tick) -> {})).isGreaterThan(400);
    }

    @Test
    void theControlThreadAllocatesNothingWhileRecordedAndCheckpointed() throws Exception {
        Fixtures.assertAllocatesNothing(() -> {
            if (simulation != null) {
                simulation.close();
            }
            Flights.Shelf shelf = new Flights.Shelf();
            try (Recorder recorder = record(Flights.FLEET, 1, shelf)) {
                run(6, recorder::step);
            }
            assertThat(shelf.files).hasSizeGreaterThan(1);
            return (long) Math.ceil(simulation.meter().bytesPerStep());
        });
    }
}
