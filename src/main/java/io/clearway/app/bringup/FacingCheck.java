package io.clearway.app.bringup;

import io.clearway.core.geometry.Point;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Text;
import io.clearway.core.model.State;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Finds which way a lidar faces, and which way it turns, from a thing that is held before the robot and then beside it. */
public final class FacingCheck {
    private static final String SUBJECT = "lidar facing";
    private static final int SECTORS = 120;
    /** Scans in which the room is learnt, and for which the thing must keep still. */
    private static final int STEADY_SCANS = 8;

    private static final double PATIENCE_SECONDS = 30;
    /** Metres: the thing is within reach, stands out from the room, is of about this radius, and trembles by less. */
    private static final double REACH = 1;

    private static final double STANDS_OUT = 0.1;
    private static final double SIZE = 0.12;
    private static final double TREMBLE = 0.03;
    private static final int FEWEST_BEAMS = 3;
    /** Radians by which a person may miss the robot's axis. */
    private static final double AIM = Math.toRadians(15);

    private static final double QUARTER_TURN = Math.PI / 2;

    private final double[] room = new double[SECTORS];
    private final Supplier<Optional<Scan>> scans;
    private final LidarSettings lidar;

    public FacingCheck(Supplier<Optional<Scan>> scans, LidarSettings lidar) {
        this.scans = scans;
        this.lidar = lidar;
        Arrays.fill(room, Double.POSITIVE_INFINITY);
    }

    /** Tells the user what to do by {@code ask}, and watches until that is done. */
    public Finding run(Consumer<String> ask) {
        for (int i = 0; i < STEADY_SCANS; i++) {
            scans.get().ifPresent(this::learn);
        }
        ask.accept("Hold a book straight ahead of the robot, 30 cm from it at the lidar's height, and keep it still.");
        Optional<Point> ahead = awaitThing(any -> true);
        if (ahead.isEmpty()) {
            return notSeen();
        }
        ask.accept("Now hold it on the robot's own left.");
        return awaitThing(point -> Math.abs(Math.sin(bearing(point) - bearing(ahead.get()))) > Math.sqrt(0.5))
                .map(left -> judge(ahead.get(), Math.sin(bearing(left) - bearing(ahead.get())) < 0))
                .orElseGet(FacingCheck::notSeen);
    }

    private static Finding notSeen() {
        return Finding.fail(
                SUBJECT,
                "nothing new came near the lidar and kept still",
                "stand back until you are asked, then hold the book where the beam meets it");
    }

    private Finding judge(Point ahead, boolean mirrored) {
        Pose mount = lidar.mount();
        double towardsAxis = Math.asin(State.clamp(-mount.y() / Math.hypot(ahead.x(), ahead.y()), -1, 1));
        double yaw = State.wrap(towardsAxis + (mirrored ? bearing(ahead) : -bearing(ahead)));
        double error = Math.abs(State.wrap(yaw - mount.yaw()));
        if (!mirrored && error < AIM) {
            return Finding.ok(
                    SUBJECT, Text.format("as in lidar.mount, within %.0f degrees", Math.ceil(Math.toDegrees(error))));
        }
        // Lidars are nearly always screwed on square.
        double square = QUARTER_TURN * Math.rint(yaw / QUARTER_TURN) + 0.0;
        return Finding.fail(
                SUBJECT,
                mirrored
                        ? "left and right are swapped"
                        : Text.format("it is turned %.0f degrees from lidar.mount", Math.toDegrees(error)),
                (mirrored ? "reverse lidar.upside_down (over MQTT, the order of the ranges), and " : "")
                        + Text.format(
                                "set lidar.mount: [%.3f, %.3f, %.4f]",
                                mount.x(), mount.y(), Math.abs(yaw - square) < AIM ? square : yaw));
    }

    private void learn(Scan scan) {
        for (int beam = 0; beam < scan.size(); beam++) {
            if (scan.range(beam) >= lidar.minRange()) {
                room[sector(scan, beam)] = Math.min(room[sector(scan, beam)], scan.range(beam));
            }
        }
    }

    private Optional<Point> awaitThing(Predicate<Point> wanted) {
        Point held = new Point(0, 0);
        int steady = 0;
        for (int waited = 0; waited < PATIENCE_SECONDS * lidar.rate(); waited++) {
            Optional<Scan> scan = scans.get();
            if (scan.isEmpty()) {
                break;
            }
            Optional<Point> thing = nearestNewThing(scan.get()).filter(wanted);
            if (thing.isEmpty() || distance(thing.get(), held) > TREMBLE) {
                held = thing.orElse(held);
                steady = 0;
            } else if (++steady == STEADY_SCANS) {
                return thing;
            }
        }
        return Optional.empty();
    }

    /** The middle of the nearest new thing, in the lidar's frame. Whoever holds it stands further off. */
    private Optional<Point> nearestNewThing(Scan scan) {
        List<Point> fresh = IntStream.range(0, scan.size())
                .filter(beam -> scan.range(beam) >= lidar.minRange()
                        && scan.range(beam) < Math.min(REACH, room[sector(scan, beam)] - STANDS_OUT))
                .mapToObj(beam -> new Point(
                        scan.range(beam) * Math.cos(scan.angle(beam)), scan.range(beam) * Math.sin(scan.angle(beam))))
                .toList();
        return fresh.stream()
                .min(Comparator.comparingDouble(point -> Math.hypot(point.x(), point.y())))
                .map(nearest -> fresh.stream()
                        .filter(point -> distance(point, nearest) < 2 * SIZE)
                        .toList())
                .filter(thing -> thing.size() >= FEWEST_BEAMS)
                .map(thing -> new Point(
                        thing.stream().mapToDouble(Point::x).sum() / thing.size(),
                        thing.stream().mapToDouble(Point::y).sum() / thing.size()));
    }

    private static int sector(Scan scan, int beam) {
        return Math.floorMod(Math.round(scan.angle(beam) / LidarSettings.FULL_TURN * SECTORS), SECTORS);
    }

    private static double bearing(Point point) {
        return Math.atan2(point.y(), point.x());
    }

    private static double distance(Point a, Point b) {
        return Math.hypot(a.x() - b.x(), a.y() - b.y());
    }
}
