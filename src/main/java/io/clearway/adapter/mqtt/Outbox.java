package io.clearway.adapter.mqtt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Messages that the broker has not confirmed yet. A link can be dead for seconds before anyone knows, so they are kept. */
final class Outbox {
    private static final int CAPACITY = 100;

    private final Map<Long, Consumer<Session>> unconfirmed = new LinkedHashMap<>();
    private long added;
    private @Nullable Session session;

    synchronized void add(String topic, byte[] payload) {
        long number = added++;
        Consumer<Session> send = over -> over.publishSurely(topic, payload, () -> confirm(number));
        unconfirmed.put(number, send);
        unconfirmed.remove(number - CAPACITY);
        if (session != null) {
            send.accept(session);
        }
    }

    /** Sends over this session from now on, beginning with all that is unconfirmed. */
    synchronized void attach(@Nullable Session newSession) {
        session = newSession;
        if (newSession != null) {
            List.copyOf(unconfirmed.values()).forEach(send -> send.accept(newSession));
        }
    }

    private synchronized void confirm(long number) {
        unconfirmed.remove(number);
    }
}
