package io.clearway.robot.setup;

import io.clearway.core.geometry.Pose;
import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.motion.Reserve;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.scan.LidarSettings;
import io.clearway.navigate.drive.DriveSettings;
import io.clearway.navigate.estimate.PoseSettings;
import java.util.Optional;

/** The one way from a robot's settings to its setup, for a scenario, for simulated hardware and for a real robot. */
public final class SetupBuilder {
    /** Control steps a second. */
    public static final double DEFAULT_RATE = 20;

    /** The shares of the motors' top speed that plans may use for speed and for acceleration. The rest is for corrections. */
    private static final double SPEED_SHARE = 0.9;

    private static final double PUSH_SHARE = 0.5;

    /** What a scan's timing adds to its pose, in metres and radians, and the metres by which a wall may be mismeasured. */
    private static final double SCAN_NOISE = 0.003;

    private static final double SCAN_ACCURACY = 0.005;
    /** Seconds that a slow board may take over a scan. */
    private static final double MATCHING_TIME = 0.3;

    private final RobotSpec spec;
    private final World world;
    private final DriveSettings drive;
    private Pose start = Pose.ORIGIN;
    private PoseSettings.Source poses = PoseSettings.Source.USUAL;
    private PoseSettings.Odometry odometry;
    private double rate = DEFAULT_RATE;
    private int priority;
    private Optional<Reserve> reserve = Optional.empty();
    private boolean locates;
    private Zones zones = Zones.NONE;
    private Optional<LidarSettings> lidar = Optional.empty();

    public SetupBuilder(RobotSpec spec, World world, DriveSettings drive) {
        this.spec = spec;
        this.world = world;
        this.drive = drive;
        odometry = drive.encoders() ? PoseSettings.Odometry.ENCODERS : PoseSettings.Odometry.COMMANDS;
    }

    public SetupBuilder start(Pose pose) {
        start = pose;
        return this;
    }

    public SetupBuilder poses(PoseSettings.Source source) {
        poses = source;
        return this;
    }

    /** For a simulated robot whose wheels are without error. */
    public SetupBuilder exactWheels(boolean exact) {
        odometry = exact ? PoseSettings.Odometry.EXACT : odometry;
        return this;
    }

    /** Without one, a robot keeps the usual reserve, or none if its wheels are exact. */
    public SetupBuilder reserve(Optional<Reserve> given) {
        reserve = given;
        return this;
    }

    public SetupBuilder rate(double stepsPerSecond) {
        rate = stepsPerSecond;
        return this;
    }

    public SetupBuilder priority(int rank) {
        priority = rank;
        return this;
    }

    public SetupBuilder zones(Zones rules) {
        zones = rules;
        return this;
    }

    public SetupBuilder lidar(Optional<LidarSettings> settings) {
        lidar = settings;
        return this;
    }

    /** Takes the poses from the robot's own lidar, which it must have. */
    public SetupBuilder locating(boolean byLidar) {
        locates = byLidar;
        return this;
    }

    public RobotSetup build() {
        return new RobotSetup(
                spec.with(withinMotors(drive.feasible(spec.limits())))
                        .with(reserve.orElse(odometry == PoseSettings.Odometry.EXACT ? Reserve.NONE : Reserve.USUAL)),
                world,
                start,
                drive,
                PoseSettings.of(locates ? matchedScans() : poses, odometry),
                rate,
                priority,
                lidar,
                locates,
                zones);
    }

    /** Each pose of a lidar brings its own covariance. A scan is half a turn old when it ends, and two may be skipped. */
    private PoseSettings.Source matchedScans() {
        double timeout = Math.max(
                poses.timeout(), MATCHING_TIME + 3 / lidar.orElseThrow().rate());
        return new PoseSettings.Source(true, SCAN_NOISE, SCAN_NOISE, SCAN_ACCURACY, timeout, PoseSettings.Tag.ON_AXLE);
    }

    /** Plans must be ones that the motors can follow, so limits beyond them are brought down. */
    private Limits withinMotors(Limits limits) {
        double half = drive.track() / 2;
        double fastest = Math.max(limits.speed(), limits.reverseSpeed()) + limits.turnRate() * half;
        double share = Math.min(1, SPEED_SHARE * drive.topSpeed() / fastest);
        double push = drive.lag() == 0
                ? 1
                : Math.min(
                        1,
                        PUSH_SHARE * drive.topSpeed() / (drive.lag() * (limits.accel() + limits.turnAccel() * half)));
        return new Limits(
                share * limits.speed(),
                share * limits.reverseSpeed(),
                push * limits.accel(),
                share * limits.turnRate(),
                push * limits.turnAccel());
    }
}
