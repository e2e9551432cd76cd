package io.clearway.app.config;

import io.clearway.adapter.lidar.LidarModel;
import io.clearway.adapter.lidar.SerialLidar;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Field;
import io.clearway.core.input.Text;
import io.clearway.core.scan.LidarSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The {@code lidar} section of a robot's config.
 *
 * @param port empty if scans come over MQTT
 * @param usesStamps whether the time stamps of such scans are believed
 */
public record LidarConfig(LidarSettings settings, Optional<SerialLidar.Port> port, boolean usesStamps) {
    public static final String MQTT = "mqtt";
    public static final List<String> DRIVERS =
            Stream.concat(LidarModel.words().stream(), Stream.of(MQTT)).toList();

    /** What is assumed of a lidar behind MQTT: a hobby lidar at the slow end. */
    private static final LidarModel.Figures UNKNOWN_MODEL = new LidarModel.Figures(1800, 5, 0.05, 8, 0.015);
    /** In metres. A mount further out than this is in the wrong unit. */
    private static final double FARTHEST_MOUNT = 5;

    private static final double LONGEST_RANGE = 100;
    /** A full turn may be written rounded up. */
    private static final double LARGEST_ANGLE = 6.3;

    static LidarConfig read(Field lidar) {
        lidar.allow("driver", "device", "upside_down", "stamps", "mount", "fov", "range", "rate", "noise");
        String driver = lidar.get("driver").oneOf(DRIVERS);
        boolean serial = !driver.equals(MQTT);
        for (String key : serial ? List.of("stamps") : List.of("device", "upside_down")) {
            if (lidar.find(key).isPresent()) {
                throw lidar.get(key).bad("does not go with driver: " + driver + "; remove it");
            }
        }
        Optional<SerialLidar.Port> port = serial
                ? Optional.of(new SerialLidar.Port(
                        LidarModel.named(driver),
                        device(lidar.get("device")),
                        lidar.find("upside_down").map(Field::flag).orElse(false)))
                : Optional.empty();
        return new LidarConfig(
                settings(lidar, port.map(known -> known.model().figures()).orElse(UNKNOWN_MODEL)),
                port,
                lidar.find("stamps").map(Field::flag).orElse(true));
    }

    /** The section that a new config starts with. */
    public static String example(String driver) {
        String source = driver.equals(MQTT)
                ? "  rate: 10 # scans a second on clearway/<site>/<robot>/scan\n  range: [0.15, 8] # metres\n"
                : "  device: /dev/clearway-lidar # the package's name for its USB adapter; see also /dev/serial/by-id\n";
        return "\nlidar:\n  driver: " + driver + "\n" + source
                + "  mount: [0, 0, 0] # x, y and yaw from the middle of the axle; check with: clearway doctor --facing\n";
    }

    public String describe() {
        return Text.format(
                "Lidar: %s, %.1f scans a second, %.2f to %.1f m, at (%.3f, %.3f) and turned %.0f degrees",
                port.map(serial -> serial.model().word() + " on "
                                + Text.oneLine(serial.device().toString()))
                        .orElse("over MQTT"),
                settings.rate(),
                settings.minRange(),
                settings.maxRange(),
                settings.mount().x(),
                settings.mount().y(),
                Math.toDegrees(settings.mount().yaw()));
    }

    private static Path device(Field field) {
        Path path = field.check(() -> Path.of(field.text()));
        if (!path.isAbsolute()) {
            throw field.bad("give the port's whole path, such as /dev/ttyUSB0");
        }
        return path;
    }

    private static LidarSettings settings(Field lidar, LidarModel.Figures usual) {
        Pose mount = mount(lidar.get("mount"));
        double fov = lidar.find("fov")
                .map(field -> field.between(0.1, LARGEST_ANGLE))
                .orElse(LidarSettings.FULL_TURN);
        double[] range = lidar.find("range")
                .map(field -> field.numbers(2, 2, "[min, max]"))
                .orElse(new double[] {usual.minRange(), usual.maxRange()});
        if (range[1] > LONGEST_RANGE) {
            throw lidar.get("range").bad("give metres, up to 100");
        }
        double rate = lidar.find("rate").map(field -> field.between(2, 50)).orElse(usual.rate());
        double noise = lidar.find("noise").map(field -> field.between(0, 0.2)).orElse(usual.noise());
        int beams = (int) Math.max(2, usual.samplesPerSecond() / rate * Math.min(1, fov / LidarSettings.FULL_TURN));
        return lidar.find("range")
                .orElse(lidar)
                .check(() -> new LidarSettings(mount, fov, beams, range[0], range[1], rate, noise));
    }

    private static Pose mount(Field field) {
        double[] at = field.numbers(3, 3, "[x, y, yaw]");
        if (Math.hypot(at[0], at[1]) > FARTHEST_MOUNT || Math.abs(at[2]) > LARGEST_ANGLE) {
            throw field.bad("give metres from the middle of the axle, and radians: a quarter turn is 1.5708");
        }
        return new Pose(at[0], at[1], at[2]);
    }
}
