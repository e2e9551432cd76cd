package io.clearway.adapter.twist;

import io.clearway.adapter.base.BusHandOver.Answer;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.model.State;
import io.clearway.robot.io.Clock;
import io.clearway.robot.protocol.PoseTiming;
import java.util.Optional;

/** Turns messages in the shape of nav_msgs/Odometry into the travel of two wheels. */
public final class Odometry {
    /** Such a base's ticks are millimetres, until a calibration says how long its metre is. */
    public static final double TICKS_PER_METRE = 1000;

    /** No base is as fast as this, in m/s and in rad/s. */
    private static final double IMPOSSIBLE_SPEED = 10;

    private static final double IMPOSSIBLE_TURN_RATE = 30;
    /** A pose that strays from what the twist says by more than this, in metres or radians, has been reset. */
    private static final double RESET_DISTANCE = 0.15;

    private static final double RESET_TURN = 0.5;
    /** After a longer silence, in seconds, the twist says nothing of what happened in it. */
    private static final double LONGEST_GAP = 0.5;
    /** The base's clock need not be set, so its stamps are taken modulo this and lined up by the quickest delivery. */
    private static final double STAMP_WRAP = 1e8;

    private record Report(double time, Optional<Pose> pose, double speed, double turnRate) {}

    private final PoseTiming timing;
    private final double track;
    private Optional<Report> last = Optional.empty();
    private double ahead;
    private double turned;

    public Odometry(Clock clock, double track) {
        timing = new PoseTiming(clock, true, 0);
        this.track = track;
    }

    /** Takes in a message, or throws a {@code BadInput} that says what is wrong with it. */
    public synchronized Answer take(byte[] payload) {
        Report report = read(Json.parse(payload));
        last.ifPresent(before -> advance(before, report));
        last = Optional.of(report);
        double half = track / 2;
        return new Answer(
                report.time,
                TICKS_PER_METRE * (ahead - half * turned),
                TICKS_PER_METRE * (ahead + half * turned),
                TICKS_PER_METRE * (report.speed - half * report.turnRate),
                TICKS_PER_METRE * (report.speed + half * report.turnRate));
    }

    /** The pose is better than the twist, as it loses nothing with a lost message. */
    private void advance(Report before, Report after) {
        double seconds = State.clamp(after.time - before.time, 0, LONGEST_GAP);
        double distance = seconds * (before.speed + after.speed) / 2;
        double turn = seconds * (before.turnRate + after.turnRate) / 2;
        if (before.pose.isPresent() && after.pose.isPresent()) {
            Pose step = before.pose.get().inverse().then(after.pose.get());
            double poseTurn = State.wrap(step.yaw());
            double chord = Math.copySign(Math.hypot(step.x(), step.y()), step.x());
            if (Math.abs(chord - distance) < RESET_DISTANCE && Math.abs(poseTurn - turn) < RESET_TURN) {
                distance = step.x() * Math.cos(poseTurn / 2) + step.y() * Math.sin(poseTurn / 2);
                turn = poseTurn;
            }
        }
        ahead += distance;
        turned += turn;
    }

    private Report read(Field message) {
        Field twist = message.get("twist").get("twist");
        double speed = twist.get("linear").get("x").between(-IMPOSSIBLE_SPEED, IMPOSSIBLE_SPEED);
        double turnRate = twist.get("angular").get("z").between(-IMPOSSIBLE_TURN_RATE, IMPOSSIBLE_TURN_RATE);
        Optional<Pose> pose = message.find("pose").map(outer -> pose(outer.get("pose")));
        double stamp = message.find("header")
                .flatMap(header -> header.find("stamp"))
                .map(time -> part(time, "sec", "secs") + part(time, "nanosec", "nsecs") / 1e9)
                .filter(seconds -> seconds > 0)
                .map(seconds -> seconds % STAMP_WRAP)
                .orElse(Double.NaN);
        return new Report(timing.timeOf(stamp), pose, speed, turnRate);
    }

    private static Pose pose(Field pose) {
        Field position = pose.get("position");
        Field orientation = pose.get("orientation");
        return new Pose(
                position.get("x").number(),
                position.get("y").number(),
                2
                        * Math.atan2(
                                orientation.get("z").number(),
                                orientation.get("w").number()));
    }

    /** ROS 2 and ROS 1 name the parts of a stamp differently. */
    private static double part(Field stamp, String name, String olderName) {
        return stamp.find(name)
                .or(() -> stamp.find(olderName))
                .map(field -> field.between(0, 0xFFFFFFFFL))
                .orElse(0.0);
    }
}
