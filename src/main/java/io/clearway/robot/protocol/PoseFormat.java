package io.clearway.robot.protocol;

import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Field;
import java.util.Optional;

/** A pose as trackers send it: flat, or as a ROS message with a quaternion. */
public final class PoseFormat {
    /**
     * A measured pose.
     *
     * @param stamp the sender's time in seconds, or NaN
     */
    public record Stamped(Pose pose, double stamp) {}

    private static final double LATEST_STAMP = 1e19;

    private PoseFormat() {}

    public static Stamped read(Field message) {
        Field pose = message;
        // PoseStamped nests the pose once; Odometry and PoseWithCovarianceStamped twice.
        for (Optional<Field> inner = pose.find("pose"); inner.isPresent(); inner = pose.find("pose")) {
            pose = inner.get();
        }
        Field position = pose.find("position").orElse(pose);
        Optional<Field> orientation = pose.find("orientation");
        double yaw = orientation.isPresent()
                ? yawOf(orientation.get())
                : pose.get("yaw").number();
        return new Stamped(
                new Pose(position.get("x").number(), position.get("y").number(), yaw), stampOf(message));
    }

    /** A message's time, flat or in a ROS header, or NaN. */
    static double stampOf(Field message) {
        return message.find("t")
                .map(t -> t.between(0, LATEST_STAMP))
                .or(() -> message.find("header")
                        .flatMap(header -> header.find("stamp"))
                        .map(PoseFormat::rosTime)
                        .filter(time -> time > 0))
                .orElse(Double.NaN);
    }

    private static double yawOf(Field quaternion) {
        double x = quaternion.get("x").number();
        double y = quaternion.get("y").number();
        double z = quaternion.get("z").number();
        double w = quaternion.get("w").number();
        if (Math.abs(x * x + y * y + z * z + w * w - 1) > 0.1) {
            throw quaternion.bad("is not a unit quaternion");
        }
        return Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
    }

    /** ROS 2 writes sec and nanosec, ROS 1 secs and nsecs. */
    private static double rosTime(Field stamp) {
        return stamp.find("sec").orElseGet(() -> stamp.get("secs")).between(0, LATEST_STAMP)
                + 1e-9
                        * stamp.find("nanosec")
                                .or(() -> stamp.find("nsecs"))
                                .map(nanos -> nanos.between(0, 1e9))
                                .orElse(0.0);
    }
}
