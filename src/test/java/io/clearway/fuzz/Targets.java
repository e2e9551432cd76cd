package io.clearway.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.Released;
import io.clearway.adapter.lidar.LidarModel;
import io.clearway.adapter.lidar.StreamTarget;
import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.mqtt.PacketTarget;
import io.clearway.adapter.realtime.SystemClock;
import io.clearway.adapter.serial.ReplyTarget;
import io.clearway.adapter.twist.Odometry;
import io.clearway.app.config.MapDescription;
import io.clearway.app.config.RobotConfig;
import io.clearway.app.config.ScenarioFile;
import io.clearway.app.dashboard.CommandTarget;
import io.clearway.app.scanlog.ScanLog;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Json;
import io.clearway.core.input.ShapeFormat;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.OccupancyGrid;
import io.clearway.robot.protocol.PoseFormat;
import io.clearway.robot.protocol.PoseFrame;
import io.clearway.robot.protocol.ScanMessages;
import io.clearway.robot.protocol.SurveyMessage;
import io.clearway.robot.record.ScanPicture;
import io.clearway.robot.vda5050.MissionTargets;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** Every parser of the project. A new parser gets a line here, and is then in the quick round and in the long one. */
public final class Targets {
    private Targets() {}

    /** The targets. Those that read files work in {@code scratch}, an empty folder. */
    public static List<Target> all(Path scratch) throws IOException {
        return List.of(
                PacketTarget.create(),
                CommandTarget.create(),
                ReplyTarget.create(),
                StreamTarget.create(LidarModel.LD19),
                StreamTarget.create(LidarModel.RPLIDAR_A1),
                StreamTarget.create(LidarModel.YDLIDAR_X2),
                new Target(
                        "scan",
                        texts("{'angle_min': -1, 'angle_increment': 0.5, 'time_increment': 0.001, 'range_min': 0.1,"
                                + " 'range_max': 8, 'ranges': [1.5, null, Infinity, 'nan', 0], 't': 12.5}"),
                        input -> new ScanMessages(new SystemClock(), true, scan -> {}).receive(input, false)),
                new Target(
                        "slow-zone",
                        texts("{'circle': {'center': [1, 2], 'radius': 0.5}, 'speed': 0.2}"),
                        input -> ShapeFormat.readSlowZone(Json.parse(input))),
                new Target(
                        "recorded-scan",
                        texts("{'ranges': [1.5, 0, 2], 'offsets': 'AQL/', 'odometry': [1, 2, 0.5]}"),
                        input -> ScanPicture.read(input, new Scan())),
                new Target(
                        "odometry",
                        texts(
                                "{'header': {'stamp': {'sec': 12, 'nanosec': 5}}, 'twist': {'twist': {'linear': {'x': 0.2}, 'angular': {'z': 0.5}}},"
                                        + " 'pose': {'pose': {'position': {'x': 1, 'y': 2}, 'orientation': {'z': 0, 'w': 1}}}}"),
                        new Odometry(new SystemClock(), 0.2)::take),
                file(
                        scratch,
                        "base-config",
                        "full.yaml",
                        profiles("two-pin", "pca9685", "arduino-bridge", "twist"),
                        Targets::config),
                new Target("json", messages("state", "map", "goal"), input -> Json.tree(Json.oneLine(input))),
                new Target("pose", messages("pose", "ros-pose"), input -> {
                    PoseFormat.read(Json.parse(input));
                    PoseFrame.UNNAMED.check(Json.parse(input));
                }),
                new Target("shape", shapes(), input -> ShapeFormat.read(Json.parse(input), 2)),
                RobotTarget.create(),
                MissionTargets.create(),
                new Target(
                        "broker-url",
                        texts("tcp://127.0.0.1:1883", "mqtts://[::1]", "localhost"),
                        IllegalArgumentException.class,
                        input -> Broker.at(new String(input, UTF_8))),
                file(scratch, "scenario", "scenario.yaml", files("scenario.yaml"), Targets::scenario),
                file(
                        scratch,
                        "config",
                        "full.yaml",
                        files("full.yaml", "drv8833.yaml", "pwm-dir.yaml"),
                        Targets::config),
                file(scratch, "calibration", "full.calibration.yaml", files("full.calibration.yaml"), Targets::config),
                file(scratch, "map-description", "room.yaml", files("room.yaml"), Targets::config),
                file(
                        scratch,
                        "map-grid",
                        "room.pgm",
                        images(),
                        folder ->
                                MapDescription.read(folder.resolve("room.yaml")).readGrid()),
                file(
                        scratch,
                        "carmen",
                        "log.clf",
                        carmenLogs(),
                        folder -> ScanLog.open(folder.resolve("log.clf")).read(entry -> {})),
                new Target(
                        "survey",
                        List.of(SurveyMessage.write(new OccupancyGrid(Pose.ORIGIN, 0.05, 6, 4))),
                        SurveyMessage::read),
                file(scratch, "map-image", "room.pgm", images(), Targets::config));
    }

    private static void scenario(Path folder) {
        ScenarioFile.read(folder.resolve("scenario.yaml"));
    }

    private static void config(Path folder) {
        RobotConfig.read(folder.resolve("full.yaml"), Optional.empty());
    }

    /** A target that writes each input over one of the released files, in a copy of their folder. */
    private static Target file(Path scratch, String name, String file, List<byte[]> seeds, Consumer<Path> reader)
            throws IOException {
        Path folder = Files.createDirectory(scratch.resolve(name));
        try (Stream<Path> released = Files.list(Released.file(""))) {
            for (Path each : released.toList()) {
                Files.copy(each, folder.resolve(each.getFileName()));
            }
        }
        return new Target(name, seeds, input -> {
            Files.write(folder.resolve(file), input);
            reader.accept(folder);
        });
    }

    public static List<byte[]> texts(String... texts) {
        return Stream.of(texts)
                .map(text -> text.replace('\'', '"').getBytes(UTF_8))
                .toList();
    }

    private static List<byte[]> messages(String... subjects) {
        return Stream.of(subjects).map(Released::message).toList();
    }

    private static List<byte[]> files(String... names) {
        return Stream.of(names).map(Released::file).map(Released::bytes).toList();
    }

    private static List<byte[]> carmenLogs() {
        return texts(
                "# log\nODOM 0 0 0 0 0 0 1 h 1\nFLASER 3 1 2 81.9 5 5 1.5 0 0 0 10.5 h 0.5\n",
                "ROBOTLASER1 0 -1.5 3.1 1.5 5 0.01 0 3 1 2 5 1 77 0 0 0 0 0 0 0 0 0 0 0 3.5 h 0\n");
    }

    private static List<byte[]> profiles(String... names) {
        return Stream.of(names)
                .map(name -> Released.bytes(Path.of("firmware-config/robots", name + ".yaml")))
                .toList();
    }

    private static List<byte[]> shapes() {
        return texts(
                "{'polygon': [[0, 0], [2, 0], [2, 2], [1, 0.5], [0, 2]]}",
                "{'box': {'center': [1, 2], 'size': [0.5, 0.25], 'yaw': 0.3}}",
                "{'circle': {'center': [1, 2], 'radius': 0.5}}");
    }

    private static List<byte[]> images() throws IOException {
        List<byte[]> images = new ArrayList<>(files("room.pgm"));
        images.addAll(texts("P5\n# a comment\n4 4\n126\n" + "~".repeat(15) + "0"));
        for (int type :
                new int[] {BufferedImage.TYPE_BYTE_GRAY, BufferedImage.TYPE_BYTE_INDEXED, BufferedImage.TYPE_3BYTE_BGR
                }) {
            BufferedImage picture = new BufferedImage(8, 6, type);
            for (int i = 1; i < 8 * 6; i++) {
                picture.setRGB(i % 8, i / 8, -1);
            }
            for (String format : List.of("png", "bmp")) {
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                ImageIO.write(picture, format, out);
                images.add(out.toByteArray());
            }
        }
        return images;
    }
}
