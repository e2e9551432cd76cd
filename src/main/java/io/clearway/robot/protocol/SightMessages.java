package io.clearway.robot.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.clearway.core.geometry.Convex;
import io.clearway.core.geometry.Pose;
import io.clearway.core.motion.Mover;
import io.clearway.navigate.sense.Returns;
import io.clearway.navigate.sense.Sight;
import io.clearway.robot.io.Clock;
import java.util.function.Consumer;

/** Tells dashboards what the lidar sees. The JSON is written as text, since a tree of it would be much garbage. */
public final class SightMessages implements Consumer<Sight> {
    public static final String SUBJECT = "sight";

    /** Seconds between messages: a little under a fifth, so that every second scan of a usual lidar is sent. */
    private static final double PERIOD = 0.19;

    private static final int MAX_POINTS = 500;
    private static final int MAX_OBSTACLES = 300;
    /** Metres from the lidar within which remembered obstacles are sent. */
    private static final double NEAR = 5;

    private final StringBuilder json = new StringBuilder();
    private final Link link;
    private final String topic;
    private final Clock clock;
    private double sentAt = Double.NEGATIVE_INFINITY;

    public SightMessages(Link link, String topic, Clock clock) {
        this.link = link;
        this.topic = topic;
        this.clock = clock;
    }

    @Override
    public void accept(Sight sight) {
        Returns returns = sight.returns();
        if (Math.abs(returns.time() - sentAt) < PERIOD) {
            return;
        }
        sentAt = returns.time();
        json.setLength(0);
        number("{\"t\":", clock.wall() - (clock.now() - sentAt));
        json.append(",\"points\":[");
        int stride = 1 + (returns.size() - 1) / MAX_POINTS;
        for (int beam = 0; beam < returns.size(); beam += stride) {
            if (returns.hit(beam)) {
                point(returns.x(beam), returns.y(beam));
            }
        }
        endList().append(",\"tracks\":[");
        sight.movers().forEach(this::track);
        endList().append(",\"obstacles\":[");
        Pose origin = returns.origin();
        sight.obstacles().stream()
                .filter(piece -> Math.hypot(piece.x(0) - origin.x(), piece.y(0) - origin.y()) < NEAR)
                .limit(MAX_OBSTACLES)
                .forEach(this::obstacle);
        link.publish(topic, endList().append('}').toString().getBytes(US_ASCII), Link.Delivery.FLEETING);
    }

    private void track(Mover mover) {
        json.append("{\"id\":").append(mover.id());
        number(",\"x\":", mover.xAt(sentAt));
        number(",\"y\":", mover.yAt(sentAt));
        number(",\"vx\":", mover.vx());
        number(",\"vy\":", mover.vy());
        number(",\"radius\":", mover.radius()).append("},");
    }

    private void obstacle(Convex piece) {
        json.append("{\"points\":[");
        for (int i = 0; i < piece.size(); i++) {
            point(piece.x(i), piece.y(i));
        }
        endList();
        number(",\"radius\":", piece.radius()).append("},");
    }

    private void point(double x, double y) {
        number("[", x);
        number(",", y).append("],");
    }

    /** Writes three decimals. */
    private StringBuilder number(String before, double value) {
        long thousandths = Math.round(Math.abs(value) * 1000);
        return json.append(before)
                .append(value < 0 && thousandths > 0 ? "-" : "")
                .append(thousandths / 1000)
                .append('.')
                .append(thousandths / 100 % 10)
                .append(thousandths / 10 % 10)
                .append(thousandths % 10);
    }

    private StringBuilder endList() {
        if (json.charAt(json.length() - 1) == ',') {
            json.setLength(json.length() - 1);
        }
        return json.append(']');
    }
}
