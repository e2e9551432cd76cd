package io.clearway.adapter.mqtt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Messages that the broker has not confirmed yet. A link can be dead for seconds before anyone knows, so they are kept. */
final class Outbox {
    private static final int CAPACITY = 100;

    private final Map<Long, Consumer<Session>> unconfirmed = new LinkedHashMap<>();
    private final BiPredicate<String, byte[]> fits;
    private long added;
    private @Nullable Session session;

    /** @param fits whether the broker takes a message; one that it does not take is dropped, and not sent for ever */
    Outbox(BiPredicate<String, byte[]> fits) {
        this.fits = fits;
    }

    synchronized void add(String topic, byte[] payload) {
        long number = added++;
        Consumer<Session> send = over -> {
            if (fits.test(topic, payload)) {
                over.publishSurely(topic, payload, () -> confirm(number));
            } else {
                confirm(number);
            }
        };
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
