package io.clearway.app.config;

import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.pi.Wiring;
import io.clearway.adapter.realtime.Scheduling;
import io.clearway.adapter.sim.Disturbance;
import io.clearway.adapter.sim.NetworkFaults;
import io.clearway.adapter.sim.Scenario;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.Goal;
import io.clearway.core.motion.RobotSpec;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import io.clearway.robot.RobotSetup;
import io.clearway.robot.Topics;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One robot's config file, with its calibration if there is one.
 *
 * @param hardware the robot on its Pi, if the file describes its motors
 * @param simulated the robot on simulated hardware, which has this {@code disturbance}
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
        int priority,
        int cpu,
        RobotSpec spec) {
    public static final Path INSTALLED = Path.of("/etc/clearway/robot.yaml");
    private static final String DEFAULT_SITE = "home";

    public record Hardware(RobotSetup setup, Wiring wiring) {}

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
                "pose",
                "loop",
                "fleet",
                "mqtt",
                "disturbance",
                "time_limit");
        List<Field> robots = root.get("robots").items();
        if (robots.size() != 1) {
            throw root.get("robots").bad("a robot's config lists that robot alone; 'clearway demo' runs several");
        }
        Field robot = robots.get(0);
        if (RobotReader.isSolid(robot)) {
            throw robot.get("model").bad(ScenarioFile.FLAT_ONLY);
        }
        WorldReader world = WorldReader.read(root.find("world"), file, false);
        if (world.dimensions() == 3) {
            throw root.get("world").bad(ScenarioFile.FLAT_ONLY);
        }
        if (!world.appearing().isEmpty()) {
            throw root.get("world")
                    .bad("'appears' is for scenarios; on a robot, publish such an obstacle to obstacles/<name>");
        }
        return new Reader(file, root, robot, world).config(address);
    }

    private record Reader(Path file, Field root, Field robot, WorldReader world) {
        RobotConfig config(Optional<String> address) {
            RobotSpec spec = RobotReader.spec(robot, 2);
            Optional<Field> pose = section("pose", "source", "noise", "timeout", "delay", "stamps", "tag");
            Optional<Field> loop = section("loop", "rate", "priority", "cpu");
            boolean external = value(pose, "source")
                    .map(source -> source.oneOf(List.of("mqtt", "wheels")))
                    .orElse("mqtt")
                    .equals("mqtt");
            double[] start = (external ? robot.find("start") : Optional.of(robot.get("start")))
                    .map(field -> {
                        double[] state = RobotReader.start(field, 2);
                        world.requireClear(field, spec.body(), state);
                        return state;
                    })
                    .orElse(State.atRest(0, 0, 0));
            double rate =
                    value(loop, "rate").map(field -> field.between(5, 100)).orElse(RobotSetup.DEFAULT_RATE);
            int rank = value(section("fleet", "priority"), "priority")
                    .map(field -> (int) field.whole(0, 1_000_000))
                    .orElse(100);
            Optional<Hardware> hardware = root.find("motors").map(motors -> {
                WiringReader reader = new WiringReader(CalibrationFile.read(file));
                Wiring wiring = reader.wiring(root);
                if (!external && wiring.encoders().isEmpty()) {
                    throw value(pose, "source").orElseThrow().bad("needs encoders; add them, or send poses over mqtt");
                }
                RobotSetup setup = new RobotSetup(
                        spec,
                        world.world(),
                        start,
                        reader.drive(root, wiring),
                        poseSettings(pose, external, wiring.encoders().isPresent()),
                        rate,
                        rank);
                return new Hardware(withinMotors(setup), wiring);
            });
            root.find("encoders")
                    .or(() -> root.find("estop_pin"))
                    .filter(field -> hardware.isEmpty())
                    .ifPresent(field -> root.get("motors"));
            Optional<Disturbance> disturbance = ScenarioFile.disturbed(root).map(ScenarioFile::disturbance);
            Supplier<RobotSetup> simulated = () -> {
                world.requireClear(robot.find("start").orElse(robot), spec.body(), start);
                RobotSetup usual = new Scenario(
                                "",
                                0,
                                world.world(),
                                List.of(),
                                List.of(new Scenario.Entry(spec, start, Goal.at(0, 0))),
                                disturbance,
                                NetworkFaults.NONE)
                        .setup(0);
                PoseSettings told = usual.pose();
                return new RobotSetup(
                        spec,
                        world.world(),
                        start,
                        usual.drive(),
                        new PoseSettings(
                                external,
                                told.positionNoise(),
                                told.yawNoise(),
                                Math.max(
                                        told.timeout(),
                                        poseSettings(pose, external, true).timeout()),
                                told.tag(),
                                told.slip(),
                                told.sizeDoubt()),
                        rate,
                        rank);
            };
            poseSettings(pose, external, true);
            Doubts.log(root, spec.body());
            return new RobotConfig(
                    file,
                    new Topics(siteOf(root)),
                    BrokerReader.read(root.find("mqtt"), file, Login.at(address)),
                    value(root.find("mqtt"), "home_assistant").map(Field::flag).orElse(false),
                    hardware,
                    simulated,
                    disturbance,
                    value(pose, "stamps").map(Field::flag).orElse(true),
                    value(pose, "delay").map(field -> field.between(0, 2)).orElse(0.0),
                    value(loop, "priority")
                            .map(field -> (int) field.whole(0, 98))
                            .orElse(Scheduling.DEFAULT_PRIORITY),
                    value(loop, "cpu").map(field -> (int) field.whole(0, 63)).orElse(-1),
                    spec);
        }

        private static PoseSettings poseSettings(Optional<Field> pose, boolean external, boolean encoders) {
            Optional<Field> noise = value(pose, "noise").map(field -> field.allow("position", "yaw"));
            PoseSettings.Tag tag = value(pose, "tag")
                    .map(field -> field.numbers(3, 3, "[x, y, yaw]"))
                    .map(at -> new PoseSettings.Tag(at[0], at[1], at[2]))
                    .orElse(PoseSettings.Tag.ON_AXLE);
            double delay =
                    value(pose, "delay").map(field -> field.between(0, 2)).orElse(0.0);
            // Without encoders the wheels' travel is only what was asked of them.
            return new PoseSettings(
                    external,
                    value(noise, "position").map(field -> field.between(0, 1)).orElse(0.005),
                    value(noise, "yaw").map(field -> field.between(0, 1)).orElse(0.02),
                    value(pose, "timeout")
                            .map(field -> field.between(delay + 0.05, PoseSettings.MAX_TIMEOUT))
                            .orElse(PoseSettings.DEFAULT_TIMEOUT + delay),
                    tag,
                    encoders ? 0.004 : 0.02,
                    encoders ? 0.03 : 0.15);
        }

        /** Plans must be ones that the motors can follow, so limits beyond them are brought down, leaving a reserve. */
        private static RobotSetup withinMotors(RobotSetup setup) {
            Limits limits = setup.spec().limits();
            DriveSettings drive = setup.drive();
            double half = drive.track() / 2;
            double share = Math.min(
                    1,
                    0.9
                            * drive.topSpeed()
                            / (Math.max(limits.speed(), limits.reverseSpeed()) + limits.turnRate() * half));
            double push =
                    Math.min(1, 0.5 * drive.topSpeed() / (drive.lag() * (limits.accel() + limits.turnAccel() * half)));
            Limits reachable = new Limits(
                    share * limits.speed(),
                    share * limits.reverseSpeed(),
                    push * limits.accel(),
                    share * limits.turnRate(),
                    push * limits.turnAccel());
            return new RobotSetup(
                    setup.spec().with(reachable),
                    setup.world(),
                    setup.start(),
                    drive,
                    setup.pose(),
                    setup.rate(),
                    setup.priority());
        }

        private Optional<Field> section(String name, String... keys) {
            return root.find(name).map(field -> field.allow(keys));
        }

        private static Optional<Field> value(Optional<Field> section, String key) {
            return section.flatMap(field -> field.find(key));
        }
    }
}
