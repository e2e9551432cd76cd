package io.clearway.robot.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.Base64;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * A scan as a recording holds it: a foxglove.LaserScan, with the robot's motion taken out. That has evenly spaced beams,
 * so each return goes to the nearest, and a byte in {@code offsets} says by how many 256ths of the spacing it is off.
 */
public final class ScanPicture {
    public static final String TOPIC = "/scan";

    private static final double TURN = 2 * Math.PI;
    private static final int OFFSET_STEPS = 256;
    /** A range is kept in an unsigned 16-bit number of millimetres. 0 stands for none. */
    private static final int FARTHEST_MILLIMETRES = Character.MAX_VALUE;

    private final char[] millimetres;
    private final byte[] offsets;
    private final Pose mount;
    private final Pose odometry;

    /** Pictures a scan as if all of it had been taken at its last beam's time. */
    ScanPicture(Scan scan, LidarSettings lidar, DoubleFunction<Pose> odometryAt) {
        int beams = (int) Math.max(2, Math.min(Scan.MAX_BEAMS, Math.round(scan.size() * TURN / lidar.fov())));
        millimetres = new char[beams];
        offsets = new byte[beams];
        mount = lidar.mount();
        double end = scan.time(scan.size() - 1);
        double duration = end - scan.time(0);
        odometry = odometryAt.apply(end);
        Pose began = odometry.then(mount)
                .inverse()
                .then(odometryAt.apply(scan.time(0)))
                .then(mount);
        for (int beam = 0; beam < scan.size(); beam++) {
            double range = scan.range(beam);
            if (range >= lidar.minRange() && range <= lidar.maxRange()) {
                double early = duration > 0 ? (end - scan.time(beam)) / duration : 0;
                double angle = scan.angle(beam) + early * began.yaw();
                put(early * began.x() + range * Math.cos(angle), early * began.y() + range * Math.sin(angle));
            }
        }
    }

    /** Of two returns that fall to one beam, the nearer stays. */
    private void put(double x, double y) {
        long range = Math.round(1000 * Math.sqrt(x * x + y * y));
        long steps = Math.round((Math.atan2(y, x) + Math.PI) / TURN * offsets.length * OFFSET_STEPS);
        int beam = (int) ((steps + OFFSET_STEPS / 2) / OFFSET_STEPS % offsets.length);
        if (range <= FARTHEST_MILLIMETRES && (millimetres[beam] == 0 || range < millimetres[beam])) {
            millimetres[beam] = (char) range;
            offsets[beam] = (byte) steps;
        }
    }

    JsonNode json(long nanos) {
        StringBuilder ranges = new StringBuilder(6 * millimetres.length);
        for (char range : millimetres) {
            ranges.append(ranges.isEmpty() ? '[' : ',');
            if (range == 0) {
                ranges.append(0);
            } else {
                ranges.append(range / 1000.0);
            }
        }
        ObjectNode out = Foxglove.stamped(nanos).put("frame_id", Foxglove.BODY_FRAME);
        Foxglove.place(out.putObject("pose"), "position", "orientation", mount);
        out.put("start_angle", -Math.PI).put("end_angle", Math.PI - TURN / offsets.length);
        out.putRawValue("ranges", new RawValue(ranges.append(']').toString())).putArray("intensities");
        Json.addRounded(out.put("offsets", offsets).putArray("odometry"), odometry.x(), odometry.y(), odometry.yaw());
        return out;
    }

    /** Reads a message of {@link #TOPIC} into a scan of one instant, and returns the wheels' pose at that instant. */
    public static Pose read(byte[] json, Scan into) {
        Field message = Json.parse(json);
        List<Field> ranges = message.get("ranges").items(Scan.MAX_BEAMS);
        Field packed = message.get("offsets");
        byte[] offsets = packed.check(() -> Base64.getDecoder().decode(packed.text()));
        if (offsets.length != ranges.size() || ranges.isEmpty()) {
            throw packed.bad("expected one byte for each range");
        }
        into.clear();
        for (int beam = 0; beam < offsets.length; beam++) {
            double range = ranges.get(beam).nonNegative();
            double place = beam + (double) offsets[beam] / OFFSET_STEPS;
            into.add(place * TURN / offsets.length - Math.PI, range == 0 ? Double.NaN : range, 0);
        }
        double[] odometry = message.get("odometry").numbers(3, 3, "[x, y, yaw]");
        return new Pose(odometry[0], odometry[1], odometry[2]);
    }
}
