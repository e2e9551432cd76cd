package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.robot.protocol.Link;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection to a broker, from its start until it is lost or closed. Its waiting methods throw {@link Failure}. */
public final class Session implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);
    /** Paho writes a stack trace to its own log for every lost connection, which is reported here in one line. */
    private static final java.util.logging.Logger PAHO_LOG = java.util.logging.Logger.getLogger("org.eclipse.paho");
    /** The broker declares a silent robot offline after one and a half times this. */
    private static final int KEEP_ALIVE_SECONDS = 4;

    private static final int WAIT_MILLIS = 5000;
    private static final int MAX_IN_FLIGHT = 1000;
    private static final int REFUSED = 0x80;
    private static final int LONGEST_TOPIC = 65_536;

    static {
        PAHO_LOG.setLevel(java.util.logging.Level.OFF);
    }

    /** Hears messages on Paho's thread, in the broker's order. */
    public interface Receiver {
        void receive(String topic, byte[] payload, boolean retained);
    }

    /** What the broker is to publish if the connection dies. */
    public record Will(String topic, String payload, boolean retained) {}

    /**
     * Who connects.
     *
     * @param maxPayload a longer payload arrives cut short, but still longer than this
     */
    public record Client(String id, Optional<Will> will, int maxPayload) {
        /** A client that only looks and commands, with room for the largest maps. */
        public static Client visitor() {
            return new Client("clearway-" + UUID.randomUUID().toString().substring(0, 13), Optional.empty(), 32 << 20);
        }

        public Client leaving(Will last) {
            return new Client(id, Optional.of(last), maxPayload);
        }
    }

    private final Broker broker;
    private final Transport transport;
    private final MqttAsyncClient client;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final CompletableFuture<String> loss = new CompletableFuture<>();

    public Session(Broker broker, Client who, Receiver receiver) {
        this.broker = broker;
        Transport socket = new Transport(broker, who.maxPayload + 2 * LONGEST_TOPIC);
        transport = socket;
        try {
            // The address is a formality, as the transport makes the connection.
            client = new MqttAsyncClient(Broker.LOCAL, who.id, new MemoryPersistence()) {
                @Override
                protected NetworkModule[] createNetworkModules(String address, MqttConnectOptions options) {
                    return new NetworkModule[] {socket};
                }
            };
        } catch (MqttException e) {
            throw failure(e);
        }
        client.setCallback(new Callback(receiver));
        try {
            client.connect(options(who)).waitForCompletion(WAIT_MILLIS);
        } catch (MqttException e) {
            abandon();
            throw failure(e);
        }
    }

    private MqttConnectOptions options(Client who) {
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
        options.setMaxInflight(MAX_IN_FLIGHT);
        if (!broker.username().isEmpty()) {
            options.setUserName(broker.username());
            options.setPassword(broker.password().toCharArray());
        }
        who.will.ifPresent(will -> options.setWill(will.topic, will.payload.getBytes(UTF_8), 1, will.retained));
        return options;
    }

    /** Subscribes, and waits for the broker's word. */
    public void subscribe(List<String> filters) {
        try {
            IMqttToken token = client.subscribe(filters.toArray(String[]::new), qualities(filters));
            token.waitForCompletion(WAIT_MILLIS);
            if (isRefused(token)) {
                throw new Failure(broker + " refuses a subscription; check its access rules");
            }
        } catch (MqttException e) {
            throw failure(e);
        }
    }

    /** Subscribes without waiting, and runs {@code then} if the broker agrees. */
    void subscribe(List<String> filters, Runnable then) {
        try {
            client.subscribe(filters.toArray(String[]::new), qualities(filters), null, onSuccess(token -> {
                if (!isRefused(token)) {
                    then.run();
                }
            }));
        } catch (MqttException | RuntimeException e) {
            LOG.debug("Cannot subscribe", e);
        }
    }

    private static boolean isRefused(IMqttToken token) {
        return Arrays.stream(token.getGrantedQos()).anyMatch(granted -> granted == REFUSED);
    }

    private static int[] qualities(List<String> filters) {
        return filters.stream().mapToInt(filter -> 1).toArray();
    }

    /** Publishes without waiting, and returns whether the message was queued. */
    public boolean publish(String topic, byte[] payload, Link.Delivery delivery) {
        try {
            send(topic, payload, delivery);
            return true;
        } catch (MqttException | RuntimeException e) {
            // Paho throws unchecked exceptions too, if it is being closed at this moment.
            return false;
        }
    }

    /** Publishes without waiting, and runs {@code then} once the broker has the message. */
    void publishSurely(String topic, byte[] payload, Runnable then) {
        try {
            client.publish(topic, payload, 1, false, null, onSuccess(token -> then.run()));
        } catch (MqttException | RuntimeException e) {
            LOG.debug("Cannot publish", e);
        }
    }

    private static IMqttActionListener onSuccess(Consumer<IMqttToken> then) {
        return new IMqttActionListener() {
            @Override
            public void onSuccess(IMqttToken token) {
                then.accept(token);
            }

            @Override
            public void onFailure(IMqttToken token, Throwable error) {
                LOG.debug("The broker did not confirm", error);
            }
        };
    }

    /** Publishes, and waits until the broker has the message. */
    public void deliver(String topic, byte[] payload, Link.Delivery delivery) {
        try {
            send(topic, payload, delivery).waitForCompletion(WAIT_MILLIS);
        } catch (MqttException e) {
            throw failure(e);
        }
    }

    private IMqttToken send(String topic, byte[] payload, Link.Delivery delivery) throws MqttException {
        return client.publish(
                topic,
                payload,
                delivery == Link.Delivery.SURE || delivery == Link.Delivery.KEPT ? 1 : 0,
                delivery == Link.Delivery.LATEST || delivery == Link.Delivery.KEPT);
    }

    /** Completes with the reason when the connection ends. */
    CompletableFuture<String> loss() {
        return loss;
    }

    /** Leaves politely, so that the broker does not publish the will. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try {
            if (!loss.isDone()) {
                client.disconnect(200).waitForCompletion(1000);
            }
        } catch (MqttException e) {
            LOG.debug("The broker did not hear the goodbye", e);
        }
        abandon();
    }

    private void abandon() {
        loss.complete("closed");
        try {
            transport.stop();
            client.disconnectForcibly(0, 1, false);
            client.close(true);
        } catch (IOException | MqttException | RuntimeException e) {
            LOG.debug("The connection did not close cleanly", e);
        }
    }

    private Failure failure(MqttException e) {
        boolean hungUp = e.getReasonCode() == MqttException.REASON_CODE_CONNECTION_LOST && !broker.secure();
        return new Failure(broker + ": " + explain(e) + (hungUp ? "; if this port is for TLS, write ssl://" : ""), e);
    }

    private static String explain(Throwable error) {
        int code = error instanceof MqttException mqtt ? mqtt.getReasonCode() : 0;
        Throwable cause = error.getCause() == null ? error : error.getCause();
        if (code == MqttException.REASON_CODE_NOT_AUTHORIZED
                || code == MqttException.REASON_CODE_FAILED_AUTHENTICATION) {
            return "not authorised; check the user name and the password";
        }
        if (code == MqttException.REASON_CODE_CLIENT_TIMEOUT || code == MqttException.REASON_CODE_WRITE_TIMEOUT) {
            return "the broker does not answer";
        }
        if (cause instanceof javax.net.ssl.SSLException) {
            return "TLS failed; check the CA, the client certificate and the broker's host name (" + cause.getMessage()
                    + ")";
        }
        return cause instanceof java.io.EOFException
                ? "the broker closed the connection"
                : cause instanceof java.net.UnknownHostException ? "unknown host" : String.valueOf(cause.getMessage());
    }

    private final class Callback implements MqttCallback {
        private final Receiver receiver;

        Callback(Receiver receiver) {
            this.receiver = receiver;
        }

        @Override
        public void connectionLost(Throwable cause) {
            loss.complete(explain(cause));
        }

        /** An exception that escaped from here would drop the connection. */
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            try {
                receiver.receive(topic, message.getPayload(), message.isRetained());
            } catch (RuntimeException e) {
                LOG.warn("Dropped a message on {}: {}", Text.quote(topic), Text.oneLine(e.toString()));
            }
        }

        @Override
        public void deliveryComplete(IMqttDeliveryToken token) {}
    }
}
