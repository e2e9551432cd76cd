package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.vda5050.VdaSettings;
import io.clearway.robot.vda5050.Vehicle;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** A robot's link to a VDA 5050 master control. It is a connection of its own, since a connection has one last will. */
public final class MasterLink implements AutoCloseable {
    private final Reconnector reconnector = new Reconnector();
    private final AtomicBoolean started = new AtomicBoolean();
    private final Broker broker;
    private final String connection;
    private final Vehicle vehicle;

    /** @param script takes what goes out on the robot's "action" topic */
    public MasterLink(Broker broker, VdaSettings settings, Robot robot, Clock clock, Consumer<byte[]> script) {
        this.broker = broker;
        connection = settings.topic("connection");
        vehicle = Vehicle.of(
                robot,
                settings,
                clock,
                (topic, payload, delivery) ->
                        reconnector.current().ifPresent(session -> session.publish(topic, payload, delivery)),
                script);
    }

    /** Call it once the robot's id is known to be free, or a twin would throw the living robot out. Later calls do nothing. */
    public void start() {
        if (!started.getAndSet(true)) {
            reconnector.start(new Attendant());
        }
    }

    private final class Attendant implements Reconnector.Handler {
        @Override
        public Session open() {
            Session.Will will =
                    new Session.Will(connection, new String(vehicle.connection("CONNECTIONBROKEN"), UTF_8), true);
            return new Session(
                    broker,
                    new Session.Client(Session.Client.idFor(connection), Optional.of(will), Vehicle.MAX_PAYLOAD),
                    vehicle::receive);
        }

        @Override
        public void opened(Session session) {
            session.subscribe(vehicle.subscriptions());
            session.deliver(connection, vehicle.connection("ONLINE"), Link.Delivery.KEPT);
            vehicle.setConnected(true);
        }

        @Override
        public void lost(String reason) {
            vehicle.setConnected(false);
        }
    }

    @Override
    public void close() {
        reconnector
                .current()
                .ifPresent(session -> session.publish(connection, vehicle.connection("OFFLINE"), Link.Delivery.KEPT));
        reconnector.close();
    }
}
