package io.clearway.app.config;

import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.adapter.sim.Span;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Field;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.List;
import java.util.Optional;

/** The {@code lidar} of an entry of {@code robots}. What it leaves out is as on an LD19. */
final class SimulatedLidarReader {
    private static final LidarSettings USUAL =
            new LidarSettings(Pose.ORIGIN, LidarSettings.FULL_TURN, 450, 0.05, 12, 10, 0.01);
    /** A full turn, written with two decimals and rounded up. */
    private static final double WIDEST = 6.29;

    private SimulatedLidarReader() {}

    static Optional<SimulatedLidar.Model> read(Field robot) {
        return robot.find("lidar").map(lidar -> {
            if (RobotReader.is3d(robot)) {
                throw lidar.bad("a lidar is for wheeled robots in 2-D; remove this");
            }
            lidar.allow("mount", "fov", "beams", "range", "rate", "noise", "loss", "dropouts", "blind");
            return new SimulatedLidar.Model(
                    settings(lidar), number(lidar, "loss", 0, 1, 0), spans(lidar, "dropouts"), spans(lidar, "blind"));
        });
    }

    private static LidarSettings settings(Field lidar) {
        Pose mount = lidar.find("mount")
                .map(field -> field.numbers(3, 3, "[x, y, yaw]"))
                .map(at -> new Pose(at[0], at[1], at[2]))
                .orElse(USUAL.mount());
        double[] range = lidar.find("range")
                .map(field -> field.numbers(2, 2, "[min, max]"))
                .orElse(new double[] {USUAL.minRange(), USUAL.maxRange()});
        double fov = number(lidar, "fov", 0.5, WIDEST, USUAL.fov());
        int beams = lidar.find("beams")
                .map(field -> (int) field.whole(16, Scan.MAX_BEAMS))
                .orElse(USUAL.beams());
        double rate = number(lidar, "rate", 1, 100, USUAL.rate());
        double noise = number(lidar, "noise", 0, 0.2, USUAL.noise());
        return lidar.find("range")
                .orElse(lidar)
                .check(() -> new LidarSettings(mount, fov, beams, range[0], range[1], rate, noise));
    }

    private static double number(Field lidar, String key, double least, double most, double usual) {
        return lidar.find(key).map(field -> field.between(least, most)).orElse(usual);
    }

    private static List<Span> spans(Field lidar, String key) {
        return lidar.find(key)
                .map(list -> list.items(1000).stream().map(ScenarioFile::span).toList())
                .orElse(List.of());
    }
}
