package io.clearway.adapter.twist;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.clearway.adapter.base.Base;
import io.clearway.adapter.base.BusDevice;
import io.clearway.adapter.base.BusHandOver;
import io.clearway.adapter.mqtt.Broker;
import io.clearway.adapter.mqtt.Reconnector;
import io.clearway.adapter.mqtt.Session;
import io.clearway.adapter.realtime.FixedRate;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Json;
import io.clearway.robot.io.Fault;
import io.clearway.robot.protocol.Link;
import java.util.List;

/** Sends a base its speed and turn rate, and takes its odometry for a pair of encoders. */
public final class TwistBase extends BusDevice implements Base {
    /** Seconds: three messages of a base that sends ten a second, and some jitter. */
    private static final double PATIENCE = 0.35;

    private static final double SEND_PERIOD = 0.02;
    /** A stop is sent this many times in a row, in case one is lost, and then once in as many periods. */
    private static final int STOP_REPEATS = 10;

    /**
     * Where the base listens and speaks.
     *
     * @param topSpeed the wheel speed that full power stands for
     */
    public record Settings(Broker broker, String commandTopic, String odometryTopic, double track, double topSpeed)
            implements Base.Settings {
        @Override
        public Base open() {
            return new TwistBase(this);
        }

        @Override
        public String describe() {
            return "twist on " + commandTopic;
        }

        @Override
        public boolean ownSpeedLoop() {
            return true;
        }
    }

    private final Settings settings;
    private final Reconnector reconnector = new Reconnector();
    private final Odometry odometry;
    private final FixedRate sender;
    private long periodsAtRest;

    private TwistBase(Settings settings) {
        super(PATIENCE);
        this.settings = settings;
        odometry = new Odometry(bus.clock(), settings.track);
        reconnector.start(new Reconnector.Handler() {
            @Override
            public Session open() {
                // If this process dies, the broker sends the stop for it.
                return new Session(
                        settings.broker,
                        Session.Client.visitor().leaving(new Session.Will(settings.commandTopic, twist(0, 0), false)),
                        (topic, payload, retained) -> hear(payload, retained));
            }

            @Override
            public void opened(Session session) {
                session.subscribe(List.of(settings.odometryTopic));
                bus.troubled(Fault.BASE_SILENT, "no odometry comes on " + settings.odometryTopic);
            }

            @Override
            public void lost(String reason) {
                bus.troubled(Fault.BASE_UNPLUGGED, reason);
            }
        });
        sender = new FixedRate("twist", bus.clock(), SEND_PERIOD, 0, () -> {}, (now, missed) -> sendIfDue());
    }

    private void hear(byte[] payload, boolean retained) {
        try {
            if (!retained) {
                bus.answered(odometry.take(payload));
            }
        } catch (BadInput e) {
            bus.troubled(Fault.BASE_GARBLED, String.valueOf(e.getMessage()));
        }
    }

    private void sendIfDue() {
        BusHandOver.Power power = bus.wanted();
        periodsAtRest = power.isOff() ? periodsAtRest + 1 : 0;
        if (periodsAtRest <= STOP_REPEATS || periodsAtRest % STOP_REPEATS == 0) {
            double left = settings.topSpeed * power.left();
            double right = settings.topSpeed * power.right();
            send(twist((left + right) / 2, (right - left) / settings.track));
        }
    }

    private void send(String twist) {
        reconnector
                .current()
                .ifPresent(session ->
                        session.publish(settings.commandTopic, twist.getBytes(UTF_8), Link.Delivery.FLEETING));
    }

    private static String twist(double speed, double turnRate) {
        ObjectNode twist = Json.object();
        twist.putObject("linear").put("x", Json.round(speed)).put("y", 0.0).put("z", 0.0);
        twist.putObject("angular").put("x", 0.0).put("y", 0.0).put("z", Json.round(turnRate));
        return twist.toString();
    }

    @Override
    public List<String> stopSteps() {
        return List.of();
    }

    @Override
    public void close() {
        sender.close();
        send(twist(0, 0));
        reconnector.close();
    }
}
