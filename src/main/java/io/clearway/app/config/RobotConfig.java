package io.clearway.app.config;

import io.clearway.adapter.base.Base;
import io.clearway.adapter.base.DriveModel;
import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.SimulatedLidar;
import io.clearway.core.geometry.World;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.model.State;
import io.clearway.core.motion.Reserve;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import io.clearway.navigate.locate.SurfaceMap;
import io.clearway.robot.protocol.Places;
import io.clearway.robot.protocol.PoseFrame;
import io.clearway.robot.protocol.Topics;
import io.clearway.robot.setup.RobotSetup;
import io.clearway.robot.setup.SetupBuilder;
import io.clearway.robot.vda5050.VdaSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One robot's config file, with its calibration if there is one.
 *
 * @param hardware the robot on its base, if the file describes its motors
 * @param simulated the robot on simulated hardware, which has this {@code disturbance}
 * @param surfaces what a real lidar should see of the world
 * @param usesStamps whether the time stamps of poses are believed
 * @param poseDelay the usual age of a pose that has no Unix stamp
 */
public record RobotConfig(
        Path file,
        Topics topics,
        Broker broker,
        boolean homeAssistant,
        Optional<Hardware> hardware,
        Supplier<RobotSetup> simulated,
        Optional<Disturbance> disturbance,
        boolean usesStamps,
        double poseDelay,
        PoseFrame poseFrame,
        int priority,
        int cpu,
        RecorderSettings recorder,
        Places places,
        Optional<VdaSettings> vda5050,
        Optional<LidarConfig> lidar,
        Optional<VirtualSight> virtualSight,
        Function<World, SurfaceMap> surfaces,
        RobotSpec spec) {
    public static final Path INSTALLED = Path.of("/etc/clearway/robot.yaml");
    private static final String DEFAULT_SITE = "home";

    public record Hardware(RobotSetup setup, Base.Settings base, DriveModel model) {}

    public static String siteOf(Field root) {
        return root.find("site")
                .map(site -> site.check(() -> Topics.checkName(site.text())))
                .orElse(DEFAULT_SITE);
    }

    public Hardware requireHardware() {
        return hardware.orElseThrow(() -> new BadInput(
                file + ":1: 'motors' is missing; add it ('clearway init' writes an example), or use --virtual"));
    }

    /**
     * Reads and checks a config.
     *
     * @param address takes the place of the file's broker
     */
    public static RobotConfig read(Path file, Optional<String> address) {
        Field root = Yaml.read(file);
        ScenarioFile.checkFormat(
                root,
                "site",
                "world",
                "robots",
                "motors",
                "encoders",
                "estop_pin",
                "lidar",
                "pose",
                "reserve",
                "loop",
                "fleet",
                "mqtt",
                "recorder",
                "places",
                "vda5050",
                "disturbance",
                "time_limit");
        List<Field> robots = root.get("robots").items();
        if (robots.size() != 1) {
            throw root.get("robots").bad("a robot's config lists that robot alone; 'clearway demo' runs several");
        }
        Field robot = robots.get(0);
        if (RobotReader.is3d(robot)) {
            throw robot.get("model").bad(ScenarioFile.FLAT_ONLY);
        }
        WorldReader world = WorldReader.read(root.find("world"), file, robots);
        if (world.dimensions() == 3) {
            throw root.get("world").bad(ScenarioFile.FLAT_ONLY);
        }
        if (!world.appearing().isEmpty()) {
            throw root.get("world")
                    .bad(
                            "'appears' and 'vanishes' are for scenarios; on a robot, publish such an obstacle to obstacles/<name>");
        }
        return new Reader(file, root, robot, world, root.find("motors").flatMap(motors -> CalibrationFile.read(file)))
                .config(address);
    }

    private record Reader(Path file, Field root, Field robot, WorldReader world, Optional<Field> calibration) {
        RobotConfig config(Optional<String> address) {
            RobotSpec spec = RobotReader.spec(robot, 2);
            Optional<Field> pose =
                    section("pose", "source", "noise", "accuracy", "timeout", "delay", "stamps", "frame", "tag");
            Optional<Field> loop = section("loop", "rate", "priority", "cpu");
            boolean external = !value(pose, "source")
                    .map(source -> source.oneOf(List.of("mqtt", "wheels", PlaceReader.LIDAR)))
                    .orElse("mqtt")
                    .equals("wheels");
            robot.find("pose").ifPresent(misplaced -> {
                throw misplaced.bad("in a robot's config, 'pose' is a section of its own; move it to the top level");
            });
            boolean locates = PlaceReader.locates(root);
            double[] start = (external ? robot.find("start") : Optional.of(robot.get("start")))
                    .map(field -> {
                        double[] state = RobotReader.start(field, 2);
                        world.requireClear(field, spec.body(), state);
                        return state;
                    })
                    .orElse(State.atRest(0, 0, 0));
            double rate =
                    value(loop, "rate").map(field -> field.between(5, 100)).orElse(SetupBuilder.DEFAULT_RATE);
            int rank = value(section("fleet", "priority"), "priority")
                    .map(field -> (int) field.whole(0, 1_000_000))
                    .orElse(100);
            Optional<LidarConfig> lidar = root.find("lidar").map(LidarConfig::read);
            Optional<SimulatedLidar.Model> virtualLidar = SimulatedLidarReader.read(robot)
                    .or(() -> lidar.map(real -> SimulatedLidar.Model.flawless(real.settings())));
            if (lidar.isEmpty()
                    && virtualLidar.isPresent()
                    && root.find("motors").isPresent()) {
                throw robot.get("lidar")
                        .bad("this lidar is only simulated; describe the real one in a top-level 'lidar' section");
            }
            Function<DriveSettings, SetupBuilder> builder = drive -> new SetupBuilder(spec, world.world(), drive)
                    .start(State.pose(start))
                    .lidar(lidar.map(LidarConfig::settings))
                    .zones(world.zones())
                    .reserve(reserve())
                    .locating(locates)
                    .rate(rate)
                    .priority(rank);
            PoseSettings.Source usualPoses = poseSource(pose, external, PoseSettings.Source.USUAL);
            Topics topics = new Topics(siteOf(root));
            Broker broker = BrokerReader.read(root.find("mqtt"), file, Login.at(address));
            Optional<Hardware> hardware = root.find("motors").map(motors -> {
                BaseReader.Described base = new BaseReader(root, calibration).read(broker, topics, spec.id());
                if (!external && !base.model().hasEncoders()) {
                    throw value(pose, "source").orElseThrow().bad("needs encoders; add them, or send poses over mqtt");
                }
                return new Hardware(
                        builder.apply(base.drive()).poses(usualPoses).build(), base.base(), base.model());
            });
            root.find("encoders")
                    .or(() -> root.find("estop_pin"))
                    .filter(field -> hardware.isEmpty())
                    .ifPresent(field -> root.get("motors"));
            Optional<DriveSettings> motors = hardware.map(real -> real.setup().drive());
            Optional<Disturbance> given = ScenarioFile.disturbed(root).map(ScenarioFile::disturbance);
            // Simulated hardware is what the file describes: its motors and its poses, or else its disturbance.
            PoseSettings.Source virtualPoses = motors.isPresent()
                    ? usualPoses
                    : poseSource(pose, external, given.orElse(Disturbance.NONE).poses());
            Optional<Disturbance> disturbance = given.or(() -> Optional.of(new Disturbance(
                            virtualPoses.positionNoise(),
                            virtualPoses.yawNoise(),
                            delay(pose),
                            List.of(),
                            motors.map(DriveSettings::lag).orElse(0.0),
                            0,
                            0))
                    .filter(implied -> !implied.equals(Disturbance.NONE)));
            Supplier<RobotSetup> simulated = () -> {
                world.requireClearAtStart(robot.find("start").orElse(robot), spec.body(), start);
                return builder.apply(motors.orElseGet(
                                () -> given.orElse(Disturbance.NONE).driveOf(spec)))
                        .poses(virtualPoses)
                        .lidar(virtualLidar.map(SimulatedLidar.Model::settings))
                        .exactWheels(disturbance.isEmpty())
                        .build();
            };
            UnitSlips.log(root, spec.body());
            return new RobotConfig(
                    file,
                    topics,
                    broker,
                    value(root.find("mqtt"), "home_assistant").map(Field::flag).orElse(false),
                    hardware,
                    simulated,
                    disturbance,
                    value(pose, "stamps").map(Field::flag).orElse(true),
                    delay(pose),
                    value(pose, "frame").map(PoseFrame::named).orElse(PoseFrame.UNNAMED),
                    value(loop, "priority")
                            .map(field -> (int) field.whole(0, 98))
                            .orElse(Scheduling.DEFAULT_PRIORITY),
                    value(loop, "cpu").map(field -> (int) field.whole(0, 63)).orElse(-1),
                    RecorderSettings.read(root, file, spec.id()),
                    MissionReader.places(root, spec, world),
                    MissionReader.vda5050(root),
                    lidar,
                    virtualLidar.map(model -> new VirtualSight(model, world.hidden())),
                    PlaceReader.surfaces(root.find("world"), file),
                    spec);
        }

        private Optional<Reserve> reserve() {
            return section("reserve", "distance", "stall")
                    .map(given -> new Reserve(
                            given.find("distance")
                                    .map(field -> field.between(0, 1))
                                    .orElse(Reserve.USUAL.distance()),
                            given.find("stall")
                                    .map(field -> field.between(0, 2))
                                    .orElse(Reserve.USUAL.stall()),
                            Reserve.USUAL.drift()));
        }

        private double delay(Optional<Field> pose) {
            return calibration
                    .flatMap(measured -> measured.find("pose_delay"))
                    .or(() -> value(pose, "delay"))
                    .map(field -> field.between(0, 2))
                    .orElse(0.0);
        }

        /** @param usual stands for what the file leaves out */
        private PoseSettings.Source poseSource(Optional<Field> pose, boolean external, PoseSettings.Source usual) {
            Optional<Field> noise = value(pose, "noise").map(field -> field.allow("position", "yaw"));
            PoseSettings.Tag tag = value(pose, "tag")
                    .map(field -> field.numbers(3, 3, "[x, y, yaw]"))
                    .map(at -> new PoseSettings.Tag(at[0], at[1], at[2]))
                    .orElse(PoseSettings.Tag.ON_AXLE);
            double delay = delay(pose);
            double positionNoise =
                    value(noise, "position").map(field -> field.between(0, 1)).orElse(usual.positionNoise());
            return new PoseSettings.Source(
                    external,
                    positionNoise,
                    value(noise, "yaw").map(field -> field.between(0, 1)).orElse(usual.yawNoise()),
                    value(pose, "accuracy").map(field -> field.between(0, 1)).orElse(positionNoise),
                    value(pose, "timeout")
                            .map(field -> field.between(delay + 0.05, PoseSettings.MAX_TIMEOUT))
                            .orElse(Math.max(usual.timeout(), PoseSettings.DEFAULT_TIMEOUT + delay)),
                    tag);
        }

        private Optional<Field> section(String name, String... keys) {
            return root.find(name).map(field -> field.allow(keys));
        }

        private static Optional<Field> value(Optional<Field> section, String key) {
            return section.flatMap(field -> field.find(key));
        }
    }
}
