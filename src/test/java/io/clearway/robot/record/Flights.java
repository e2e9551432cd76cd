package io.clearway.robot.record;

import io.clearway.adapter.sim.Scenario;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.config.Yaml;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Recorded runs for the tests. */
final class Flights {
    /** Two robots with every kind of error swap ends of a room in which a crate turns up. */
    static final String FLEET = """
            format: 1
            world:
              bounds: [[0, 0], [5, 3]]
              obstacles:
                - {circle: {center: [2.5, 0.5], radius: 0.2}}
                - {box: {center: [3.4, 1.5], size: [0.3, 0.3], yaw: 0.4}, appears: 1.5}
            robots:
              - {id: a, footprint: &f [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]], limits: &l {speed: 0.6, accel: 0.8, turn_rate: 1.5}, start: [4.5, 1.5, 3.1], goal: [0.5, 1.5]}
              - {id: b, footprint: *f, limits: *l, start: [0.5, 1.5, 0], goal: [4.5, 1.5, 1]}
            disturbance: {pose_noise: {position: 0.003, yaw: 0.01}, pose_delay: 0.06, motor_lag: 0.08, deadband: 0.02, wheel_mismatch: 0.02, pose_dropouts: [[5, 5.8]]}
            """;

    /** Keeps each file in memory, and asks for the next as soon as it may. */
    static class Shelf implements Archive {
        final List<ByteArrayOutputStream> files = new ArrayList<>();

        @Override
        public OutputStream begin() throws IOException {
            files.add(new ByteArrayOutputStream());
            return files.get(files.size() - 1);
        }

        @Override
        public long fileBytes() {
            return 1;
        }

        @Override
        public void keep(boolean previousToo) {}
    }

    record Outcome(boolean whole, boolean restored, long ticks, long mismatches) {}

    private Flights() {}

    static Scenario scenario(String yaml) {
        return ScenarioFile.read(Yaml.parse(yaml, "test"), Path.of("test.yaml"));
    }

    static Outcome replay(byte[] bytes, Path folder, Replayer.Watcher watcher) throws IOException {
        try (Replayer replayer = new Replayer(setup -> setup, watcher)) {
            boolean whole = Recordings.read(Files.write(folder.resolve("flight.mcap"), bytes), replayer);
            return new Outcome(whole, replayer.restoredWhole(), replayer.ticks(), replayer.mismatches());
        }
    }

    static Outcome replay(byte[] bytes, Path folder) throws IOException {
        return replay(bytes, folder, (setup, inputs, tick) -> {});
    }
}
