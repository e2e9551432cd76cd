package io.clearway.robot.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Field;
import io.clearway.core.input.Json;
import io.clearway.core.scan.Scan;
import io.clearway.robot.io.Clock;
import java.util.Locale;
import java.util.function.Consumer;

/** Takes scans that come as JSON in the shape of ROS's sensor_msgs/LaserScan. It belongs to the network's thread. */
public final class ScanMessages {
    public static final String SUBJECT = "scan";

    /** Messages a second: more than any 2-D lidar of this class makes. */
    private static final int MOST_SCANS = 60;
    /** Bytes that count as one message: a scan of a thousand beams with intensities, written out in full. */
    private static final double USUAL_BYTES = 40_000;

    private static final double LONGEST_SWEEP_SECONDS = 1;
    /** Two turns. A larger angle is in degrees. */
    private static final double LARGEST_ANGLE = 4 * Math.PI;
    /** A full turn, with room for drivers whose first and last beams overlap. */
    private static final double WIDEST_SWEEP = 2.2 * Math.PI;

    private final Scan scan = new Scan();
    private final Throttle throttle = new Throttle(MOST_SCANS);
    private final Clock clock;
    private final PoseTiming timing;
    private final Consumer<Scan> scans;

    /** @param scans is lent each scan for the length of the call */
    public ScanMessages(Clock clock, boolean useStamps, Consumer<Scan> scans) {
        this.clock = clock;
        this.scans = scans;
        timing = new PoseTiming(clock, useStamps, 0, "lidar.stamps");
    }

    /** Throws {@link BadInput} for a message that is refused. */
    public void receive(byte[] payload, boolean retained) {
        if (retained) {
            throw new BadInput("a retained scan may be old; publish scans without the retain flag");
        }
        if (payload.length > Inbox.MAX_PAYLOAD) {
            throw new BadInput("larger than " + Inbox.MAX_PAYLOAD + " bytes");
        }
        if (!throttle.admit(clock.now(), Math.max(1, payload.length / USUAL_BYTES))) {
            throw new BadInput("too many messages");
        }
        JsonNode tree = Json.treeWithInfinities(payload);
        Field message = Json.field(tree);
        JsonNode ranges = tree.path("ranges");
        if (!message.get("ranges").isList() || ranges.size() < 2 || ranges.size() > Scan.MAX_BEAMS) {
            throw message.get("ranges").bad("expected a list of 2 to " + Scan.MAX_BEAMS + " ranges");
        }
        int last = ranges.size() - 1;
        double firstAngle = message.get("angle_min").between(-LARGEST_ANGLE, LARGEST_ANGLE);
        double angleStep = message.get("angle_increment").number();
        if (angleStep == 0 || Math.abs(angleStep) * last > WIDEST_SWEEP) {
            throw message.get("angle_increment").bad("give the radians between beams, which span at most one turn");
        }
        double timeStep = message.find("time_increment").map(Field::number).orElse(0.0);
        if (Math.abs(timeStep) * last > LONGEST_SWEEP_SECONDS) {
            throw message.get("time_increment").bad("give the seconds between beams, which span at most one second");
        }
        double least = message.find("range_min").map(Field::nonNegative).orElse(0.0);
        double most = message.find("range_max").map(Field::positive).orElse(Double.POSITIVE_INFINITY);
        double began = beganAt(PoseFormat.stampOf(message), Math.abs(timeStep) * last);
        scan.clear();
        scan.limitTo(most);
        for (int order = 0; order <= last; order++) {
            // A negative step is how some drivers say that the list runs against the order of measurement.
            int beam = timeStep < 0 ? last - order : order;
            scan.add(
                    firstAngle + beam * angleStep,
                    meaning(number(ranges.get(beam), message), least, most),
                    began + order * Math.abs(timeStep));
        }
        scans.accept(scan);
    }

    /** ROS stamps the first beam. Some drivers stamp the last, which shows as a scan that would end after it arrived. */
    private double beganAt(double stamp, double duration) {
        double time = timing.timeOf(stamp);
        return timing.believes(stamp) ? Math.min(time, clock.now() - duration) : time - duration;
    }

    /** JSON has no infinity, so bridges write a word. Many write null, but for NaN too, so null proves nothing. */
    private static double number(JsonNode range, Field message) {
        if (range.isNumber()) {
            return range.doubleValue();
        }
        return switch (range.asText().toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            case "nan", "null" -> Double.NaN;
            default -> throw message.get("ranges").bad("each range is a number of metres, or \"inf\" for no return");
        };
    }

    /** As in ROS's REP 117: only infinity says that nothing is there. Drivers mark errors with 0, or a range too long. */
    private static double meaning(double range, double least, double most) {
        if (range == Double.POSITIVE_INFINITY) {
            return Scan.NO_RETURN;
        }
        if (range == Double.NEGATIVE_INFINITY) {
            return least;
        }
        return range > 0 && range >= least && range <= most ? range : Double.NaN;
    }
}
