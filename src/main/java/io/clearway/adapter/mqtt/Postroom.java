package io.clearway.adapter.mqtt;

import io.clearway.core.input.Text;
import io.clearway.robot.io.Reason;
import io.clearway.robot.protocol.Link;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends each of a robot's messages the way that suits it, and says what the broker would not take. */
final class Postroom {
    private final Broker broker;
    private final Supplier<Optional<Session>> current;
    private final SizeLimit limit = new SizeLimit();
    private final Outbox outbox = new Outbox(this::fits);
    private final Courier courier;
    /** The topics whose trouble has been told on this connection. */
    private final Set<String> reported = ConcurrentHashMap.newKeySet();

    private volatile Consumer<Reason> notices = why -> {};

    Postroom(Broker broker, Supplier<Optional<Session>> current) {
        this.broker = broker;
        this.current = current;
        courier = new Courier(broker, this::report);
    }

    void reportTo(Consumer<Reason> listener) {
        notices = listener;
    }

    /** Before a connection: finds out whether the last one was lost over a message's size, by padding on this topic. */
    void measureLimit(String topic) {
        int head = SizeLimit.sizeOf(topic, new byte[0]);
        limit.measure(size -> Session.carry(broker, topic, Marker.padding(size - head), false));
    }

    void attach(@Nullable Session session) {
        reported.clear();
        courier.forget();
        outbox.attach(session);
    }

    void publish(String topic, byte[] payload, Link.Delivery delivery) {
        if (delivery == Link.Delivery.SURE) {
            outbox.add(topic, payload);
            return;
        }
        current.get().ifPresent(session -> {
            if (!(delivery == Link.Delivery.KEPT && courier.takes(topic, payload)) && fits(topic, payload)) {
                session.publish(topic, payload, delivery);
            }
        });
    }

    private boolean fits(String topic, byte[] payload) {
        int size = SizeLimit.sizeOf(topic, payload);
        boolean fits = limit.admits(size);
        if (!fits) {
            report(topic, Courier.tooLarge(size));
        }
        return fits;
    }

    private void report(String topic, String why) {
        if (reported.add(topic)) {
            notices.accept(LinkCode.NOT_PUBLISHED.because("could not publish " + Text.oneLine(topic) + ": " + why));
        }
    }
}
