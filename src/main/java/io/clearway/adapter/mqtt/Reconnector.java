package io.clearway.adapter.mqtt;

import io.clearway.core.input.Failure;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a session open for as long as it takes: Paho neither retries a first connect nor subscribes again. */
public final class Reconnector implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Reconnector.class);
    private static final long RETRY_NANOS = 500_000_000;

    /** Each method runs on the reconnector's thread. A {@link Failure} from the first two means "try again". */
    public interface Handler {
        Session open();

        /** The session is now the current one. */
        void opened(Session session);

        /** Looks after the session, and returns once it has ended. */
        default void attend(Session session) {
            session.loss().join();
        }

        void lost(String reason);
    }

    private volatile @Nullable Session current;
    private volatile boolean closed;

    public void start(Handler handler) {
        Thread thread = new Thread(() -> keepOpen(handler), "mqtt");
        thread.setDaemon(true);
        thread.start();
    }

    public Optional<Session> current() {
        return Optional.ofNullable(current);
    }

    private void keepOpen(Handler handler) {
        String lastTrouble = "";
        while (!closed) {
            String reason;
            try (Session session = handler.open()) {
                current = session;
                handler.opened(session);
                if (!lastTrouble.isEmpty()) {
                    LOG.info("Connected to the broker");
                }
                lastTrouble = "";
                if (!closed) {
                    handler.attend(session);
                }
                reason = session.loss().getNow("closed");
            } catch (RuntimeException e) {
                reason = e instanceof Failure ? String.valueOf(e.getMessage()) : e.toString();
            }
            current = null;
            handler.lost(reason);
            if (!closed && !reason.equals(lastTrouble)) {
                LOG.warn("No connection to the broker, trying again: {}", reason);
            }
            lastTrouble = reason;
            LockSupport.parkNanos(RETRY_NANOS);
        }
    }

    @Override
    public void close() {
        closed = true;
        current().ifPresent(Session::close);
    }
}
