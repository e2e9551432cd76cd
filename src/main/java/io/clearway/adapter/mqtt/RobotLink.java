package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.robot.protocol.Inbox;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.Topics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A robot's link to its broker. */
public final class RobotLink implements Link, AutoCloseable {
    /** A live robot speaks at least four times in this long. */
    private static final long LISTEN_MILLIS = 1200;

    private static final long MARKER_SECONDS = 10;
    private static final byte[] ONLINE = "online".getBytes(UTF_8);

    private final Outbox outbox = new Outbox();
    private final Broker broker;
    private final Topics topics;
    private final String id;
    private final Reconnector reconnector = new Reconnector();
    private final CompletableFuture<String> refusal = new CompletableFuture<>();
    private final CompletableFuture<Void> firstAttempt = new CompletableFuture<>();
    /** Keeps a marker from an earlier run from ending one of this run's roll calls. */
    private final String nonce = UUID.randomUUID().toString().substring(0, 8) + " ";

    private volatile boolean closed;

    public RobotLink(Broker broker, Topics topics, String id) {
        this.broker = broker;
        this.topics = topics;
        this.id = id;
    }

    /**
     * Connects in the background, now or whenever the broker appears.
     *
     * @param receiver takes the messages, and normally hands them to the inbox
     * @param greeting runs on each new connection
     */
    public void start(Inbox inbox, Session.Receiver receiver, Runnable greeting) {
        String marker = topics.of(id, "sync");
        String status = topics.of(id, "status");
        reconnector.start(new Reconnector.Handler() {
            private final Semaphore replayed = new Semaphore(0);
            private boolean idIsFree;

            @Override
            public Session open() {
                if (!idIsFree) {
                    requireFreeId();
                    idIsFree = true;
                }
                // With the same client id the broker ends an old connection, and sends its will, before this one
                // starts.
                return new Session(
                        broker,
                        new Session.Client(
                                topics.of(id, ""),
                                Optional.of(new Session.Will(status, "offline", true)),
                                Inbox.MAX_PAYLOAD),
                        (topic, payload, retained) -> {
                            if (topic.equals(status) && !retained && !Arrays.equals(payload, ONLINE) && !closed) {
                                // Someone took this robot for dead, so it joins again.
                                publish(status, ONLINE, Delivery.KEPT);
                                inbox.connected();
                            } else if (!topic.equals(marker)) {
                                receiver.receive(topic, payload, retained);
                            } else if (new String(payload, UTF_8).equals(nonce + 0)) {
                                inbox.replayDone();
                                replayed.release();
                            } else if (new String(payload, UTF_8).startsWith(nonce)) {
                                inbox.rollCallDone(
                                        Integer.parseInt(new String(payload, UTF_8).substring(nonce.length())));
                            }
                        });
            }

            @Override
            public void opened(Session session) {
                session.subscribe(Stream.concat(inbox.subscriptions().stream(), Stream.of(marker))
                        .toList());
                // Whoever answers "online" with a goal must not be taken for a replay.
                replayed.drainPermits();
                session.deliver(marker, (nonce + 0).getBytes(UTF_8), Delivery.SURE);
                awaitMarker(replayed);
                session.deliver(status, ONLINE, Delivery.KEPT);
                outbox.attach(session);
                inbox.connected();
                firstAttempt.complete(null);
                greeting.run();
            }

            @Override
            public void lost(String reason) {
                outbox.attach(null);
                inbox.disconnected(reason);
                firstAttempt.complete(null);
            }
        });
    }

    private void awaitMarker(Semaphore replayed) {
        try {
            if (!replayed.tryAcquire(MARKER_SECONDS, TimeUnit.SECONDS)) {
                throw denied();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("interrupted", e);
        }
    }

    /** Fails unless the broker lets this login speak as the robot. It does not disturb a daemon that is running. */
    public void probeAccess() {
        Semaphore echoed = new Semaphore(0);
        try (Session probe =
                new Session(broker, Session.Client.visitor(), (topic, payload, retained) -> echoed.release())) {
            probe.subscribe(List.of(topics.of(id, "sync")));
            probe.deliver(topics.of(id, "sync"), (nonce + 0).getBytes(UTF_8), Delivery.SURE);
            awaitMarker(echoed);
        }
    }

    private Failure denied() {
        return new Failure(broker + " does not pass on " + topics.of(id, "sync") + "; check its access rules"
                + (broker.username().equals(id) ? "" : ", which may want " + Text.quote(id) + " as the user name"));
    }

    /** Listens as a visitor first, because connecting under a living robot's id would throw that robot out. */
    private void requireFreeId() {
        CountDownLatch heard = new CountDownLatch(2);
        CountDownLatch online = new CountDownLatch(1);
        try (Session probe = new Session(broker, Session.Client.visitor(), (topic, payload, retained) -> {
            if (topic.endsWith("/trajectory")) {
                heard.countDown();
            } else if (Arrays.equals(payload, ONLINE)) {
                online.countDown();
            }
        })) {
            probe.subscribe(List.of(topics.of(id, "status"), topics.of(id, "trajectory")));
            if (online.await(200, TimeUnit.MILLISECONDS) && heard.await(LISTEN_MILLIS, TimeUnit.MILLISECONDS)) {
                reconnector.close();
                refusal.complete("a robot with the id " + Text.quote(id) + " is already running at site "
                        + Text.quote(topics.site()) + "; give each robot its own id");
                throw new Failure(refusal.join());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("interrupted", e);
        }
    }

    /** Completes once the robot hears its commands, or the first try at connecting has failed. */
    public CompletableFuture<Void> firstAttempt() {
        return firstAttempt;
    }

    /** Completes, with the reason, if this robot must not connect at all. */
    public CompletableFuture<String> refusal() {
        return refusal;
    }

    @Override
    public void publish(String topic, byte[] payload, Delivery delivery) {
        if (delivery == Delivery.SURE) {
            outbox.add(topic, payload);
        } else {
            reconnector.current().ifPresent(session -> session.publish(topic, payload, delivery));
        }
    }

    /** The broker queues the retained messages when it takes the subscription, so the marker comes back after them. */
    @Override
    public void rollCall(int number) {
        reconnector
                .current()
                .ifPresent(session -> session.subscribe(
                        List.of(topics.ofEvery("status"), topics.ofEvery("trajectory")),
                        () -> session.publish(topics.of(id, "sync"), (nonce + number).getBytes(UTF_8), Delivery.SURE)));
    }

    @Override
    public void close() {
        closed = true;
        publish(topics.of(id, "status"), "offline".getBytes(UTF_8), Delivery.KEPT);
        reconnector.close();
    }
}
