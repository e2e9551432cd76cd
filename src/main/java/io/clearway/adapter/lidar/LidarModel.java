package io.clearway.adapter.lidar;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The lidars that have a driver, with their makers' figures. */
@SuppressWarnings("ImmutableEnumChecker") // Neither a protocol nor the figures can change.
public enum LidarModel {
    LD06(230_400, new LdRobot(), new Figures(4500, 10, 0.02, 12, 0.01)),
    LD19(230_400, new LdRobot(), new Figures(4500, 10, 0.02, 12, 0.01)),
    RPLIDAR_A1(115_200, new RpLidar(2000, false), new Figures(2000, 5.5, 0.15, 12, 0.01)),
    RPLIDAR_A2(115_200, new RpLidar(2000, true), new Figures(2000, 10, 0.2, 12, 0.01)),
    RPLIDAR_A2M7(256_000, new RpLidar(4000, true), new Figures(4000, 10, 0.2, 16, 0.01)),
    RPLIDAR_A2M12(256_000, new RpLidar(4000, true), new Figures(4000, 10, 0.2, 12, 0.01)),
    RPLIDAR_C1(460_800, new RpLidar(5000, false), new Figures(5000, 10, 0.05, 12, 0.015)),
    YDLIDAR_X2(115_200, new YdLidar(3000, false), new Figures(3000, 6, 0.1, 8, 0.015)),
    YDLIDAR_X4(128_000, new YdLidar(5000, true), new Figures(5000, 7, 0.12, 10, 0.015));

    /**
     * What to expect of a model.
     *
     * @param rate turns a second
     * @param noise the standard deviation of a range within a few metres
     */
    public record Figures(int samplesPerSecond, double rate, double minRange, double maxRange, double noise) {
        public int beams() {
            return (int) Math.round(samplesPerSecond / rate);
        }
    }

    private final int baud;

    private final Protocol protocol;

    private final Figures figures;

    LidarModel(int baud, Protocol protocol, Figures figures) {
        this.baud = baud;
        this.protocol = protocol;
        this.figures = figures;
    }

    /** Its name in a config, such as "rplidar-a1". */
    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static List<String> words() {
        return Arrays.stream(values()).map(LidarModel::word).toList();
    }

    public static LidarModel named(String word) {
        return valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    public Figures figures() {
        return figures;
    }

    int baud() {
        return baud;
    }

    Protocol protocol() {
        return protocol;
    }
}
