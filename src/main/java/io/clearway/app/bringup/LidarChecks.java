package io.clearway.app.bringup;

import io.clearway.adapter.lidar.SerialLidar;
import io.clearway.adapter.serial.SerialLine;
import io.clearway.core.geometry.Body;
import io.clearway.core.geometry.Pose;
import io.clearway.core.input.Text;
import io.clearway.core.scan.LidarSettings;
import io.clearway.core.scan.Scan;
import io.clearway.navigate.locate.Returns;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Checks a lidar: its port, its rate, its line, and what it sees. */
public final class LidarChecks {
    private static final int SCANS = 10;
    /** The share of the config's rate below which the robot would soon take the lidar for stale. */
    private static final double LEAST_RATE_SHARE = 0.75;
    /** The share of damaged bytes that a sound line stays under, with those before the first whole packet. */
    private static final double MOST_DAMAGE = 0.03;

    private static final double FEWEST_RETURNS_SHARE = 0.2;
    private static final List<String> DIRECTIONS = List.of(
            "ahead",
            "ahead on the left",
            "on the left",
            "behind on the left",
            "behind",
            "behind on the right",
            "on the right",
            "ahead on the right");

    private LidarChecks() {}

    public static Finding port(SerialLidar.Port port) {
        try (SerialLine line = port.open()) {
            return Finding.ok("lidar port", port.device() + " opens");
        } catch (SerialLine.InUse e) {
            return Finding.warn(
                    "lidar port",
                    port.device() + " is in use, so the lidar was not checked",
                    "sudo systemctl stop clearway, and run this again");
        } catch (IOException e) {
            return failure("lidar port", String.valueOf(e.getMessage()));
        }
    }

    /** A driver's complaints have the form "what is wrong; what to do". */
    private static Finding failure(String subject, String complaint) {
        String[] parts = complaint.split("; ", 2);
        return Finding.fail(subject, parts[0], parts.length == 2 ? parts[1] : "check lidar.device and the cable");
    }

    public static List<Finding> run(ScanSource source, LidarSettings lidar, Body body) {
        List<Scan> scans = new ArrayList<>();
        while (scans.size() < SCANS) {
            Optional<Scan> next = source.next();
            if (next.isEmpty()) {
                return List.of(failure("lidar", source.trouble()));
            }
            scans.add(next.get());
        }
        List<Finding> findings = new ArrayList<>(List.of(rate(scans, lidar)));
        source.damagedShare()
                .filter(share -> share > MOST_DAMAGE)
                .ifPresent(
                        share -> findings.add(
                                Finding.warn(
                                        "lidar line",
                                        Text.format("%.0f%% of its bytes are damaged", 100 * share),
                                        "use a shorter cable, away from the motors' wires, and see that no console or getty uses the port")));
        findings.add(view(scans.get(SCANS - 1), lidar, body));
        return findings;
    }

    private static Finding rate(List<Scan> scans, LidarSettings lidar) {
        double rate = (scans.size() - 1)
                / (scans.get(scans.size() - 1).time(0) - scans.get(0).time(0));
        String seen = Text.format(
                "%.1f scans a second, of %d beams",
                rate, scans.get(scans.size() - 1).size());
        return rate >= LEAST_RATE_SHARE * lidar.rate()
                ? Finding.ok("lidar rate", seen)
                : Finding.fail(
                        "lidar rate",
                        seen + Text.format(", and the config expects %.1f", lidar.rate()),
                        Text.format("check its power supply and its belt, or set lidar.rate: %.1f", rate));
    }

    private static Finding view(Scan scan, LidarSettings lidar, Body body) {
        Returns.Region own = Returns.Region.of(body);
        List<Pose> seen = IntStream.range(0, scan.size())
                .filter(beam -> scan.range(beam) >= lidar.minRange() && scan.range(beam) <= lidar.maxRange())
                .mapToObj(beam ->
                        lidar.mount().then(new Pose(0, 0, scan.angle(beam))).then(new Pose(scan.range(beam), 0, 0)))
                .filter(point -> !own.contains(point.x(), point.y()))
                .toList();
        if (seen.size() < FEWEST_RETURNS_SHARE * scan.size()) {
            return Finding.warn(
                    "lidar view",
                    "only " + seen.size() + " of " + scan.size() + " beams meet anything but the robot",
                    "take off its cover, clean its window, and try it in a room");
        }
        Pose nearest = seen.stream()
                .min(Comparator.comparingDouble(Pose.ORIGIN::distanceTo))
                .orElseThrow();
        long eighths = Math.round(Math.atan2(nearest.y(), nearest.x()) / (Math.PI / 4));
        return Finding.ok(
                "lidar view",
                Text.format(
                        "the nearest thing is %.2f m from the axle, %s; if not, run: clearway doctor --facing",
                        nearest.distanceTo(Pose.ORIGIN), DIRECTIONS.get(Math.floorMod(eighths, DIRECTIONS.size()))));
    }
}
