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
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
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
    /** The broker declares a silent robot offline after one and a half times this. */
    private static final int KEEP_ALIVE_SECONDS = 4;

    private static final int WAIT_MILLIS = 5000;
    private static final int MAX_IN_FLIGHT = 1000;
    private static final int REFUSED = 0x80;
    /** No ping can pass a large message, which may take this long on a slow link. */
    private static final int UPLOAD_SECONDS = 60;

    static {
        org.eclipse.paho.client.mqttv3.logging.LoggerFactory.setLogger(SilentPahoLog.class.getName());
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
        /**
         * The id of the client with this name: 23 letters and digits, which every broker must take. Mosquitto's plugins
         * deny an id that holds a / + or #.
         */
        public static String idFor(String name) {
            String digest = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
            return "clearway" + digest.replace("-", "").substring(17);
        }

        /** A client that only looks and commands, with room for the largest maps. */
        public static Client visitor() {
            return new Client(idFor(UUID.randomUUID().toString()), Optional.empty(), 32 << 20);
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
        this(broker, who, receiver, KEEP_ALIVE_SECONDS);
    }

    private Session(Broker broker, Client who, Receiver receiver, int keepAliveSeconds) {
        this.broker = broker;
        Transport socket = new Transport(
                broker,
                who.maxPayload + 2 * Masks.LONGEST_STRING,
                (thread, error) -> giveUp("the MQTT client failed: " + Text.oneLine(error.toString())));
        transport = socket;
        try {
            // The address is a formality, as the transport makes the connection.
            client = new MqttAsyncClient(Broker.LOCAL, Masks.hide(who.id), new MemoryPersistence()) {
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
            client.connect(options(who, keepAliveSeconds)).waitForCompletion(WAIT_MILLIS);
        } catch (MqttException e) {
            abandon();
            throw failure(e);
        }
    }

    private MqttConnectOptions options(Client who, int keepAliveSeconds) {
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setKeepAliveInterval(keepAliveSeconds);
        options.setMaxInflight(MAX_IN_FLIGHT);
        if (!broker.username().isEmpty()) {
            options.setUserName(Masks.hide(broker.username()));
            options.setPassword(Masks.hide(broker.password()).toCharArray());
        }
        who.will.ifPresent(
                will -> options.setWill(Masks.hide(will.topic), will.payload.getBytes(UTF_8), 1, will.retained));
        return options;
    }

    /** Subscribes, and waits for the broker's word. */
    public void subscribe(List<String> filters) {
        try {
            IMqttToken token = client.subscribe(masked(filters), qualities(filters));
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
            client.subscribe(masked(filters), qualities(filters), null, onSuccess(token -> {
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

    private static String[] masked(List<String> filters) {
        return filters.stream().map(Masks::hide).toArray(String[]::new);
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
            client.publish(Masks.hide(topic), payload, 1, false, null, onSuccess(token -> then.run()));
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
                Masks.hide(topic),
                payload,
                delivery == Link.Delivery.SURE || delivery == Link.Delivery.KEPT ? 1 : 0,
                delivery == Link.Delivery.LATEST || delivery == Link.Delivery.KEPT);
    }

    /** Publishes one message on a connection of its own. Returns false if the broker hangs up over it. */
    static boolean carry(Broker broker, String topic, byte[] payload, boolean retained) {
        try (Session own = new Session(broker, Client.visitor(), (any, body, old) -> {}, UPLOAD_SECONDS)) {
            CompletableFuture<Boolean> taken = new CompletableFuture<>();
            own.client.publish(Masks.hide(topic), payload, 1, retained, null, onSuccess(any -> taken.complete(true)));
            return taken.applyToEither(own.loss.thenApply(reason -> false), answer -> answer)
                    .orTimeout(UPLOAD_SECONDS, TimeUnit.SECONDS)
                    .join();
        } catch (MqttException e) {
            throw Troubles.failure(broker, e);
        } catch (CompletionException e) {
            throw new Failure(broker + ": the broker does not answer", e);
        }
    }

    /** Ends the connection without a goodbye, so that the broker publishes the will. */
    void giveUp(String reason) {
        loss.complete(reason);
        try {
            transport.stop();
        } catch (IOException e) {
            LOG.debug("The socket did not close cleanly", e);
        }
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
        giveUp("closed");
        try {
            client.disconnectForcibly(0, 1, false);
            client.close(true);
        } catch (MqttException | RuntimeException e) {
            LOG.debug("The connection did not close cleanly", e);
        }
    }

    private Failure failure(MqttException e) {
        return Troubles.failure(broker, e);
    }

    private final class Callback implements MqttCallback {
        private final Receiver receiver;

        Callback(Receiver receiver) {
            this.receiver = receiver;
        }

        @Override
        public void connectionLost(Throwable cause) {
            loss.complete(Troubles.explain(cause));
        }

        /** An exception that escaped from here would drop the connection. */
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            try {
                receiver.receive(Masks.reveal(topic), message.getPayload(), message.isRetained());
            } catch (RuntimeException e) {
                LOG.warn("Dropped a message on {}: {}", Text.quote(Masks.reveal(topic)), Text.oneLine(e.toString()));
            }
        }

        @Override
        public void deliveryComplete(IMqttDeliveryToken token) {}
    }
}
