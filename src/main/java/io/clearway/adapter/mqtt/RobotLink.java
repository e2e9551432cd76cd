package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import io.clearway.robot.Robot;
import io.clearway.robot.io.Clock;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Mail;
import io.clearway.robot.mission.Mailbox;
import io.clearway.robot.peers.FleetNews;
import io.clearway.robot.protocol.Inbox;
import io.clearway.robot.protocol.Link;
import io.clearway.robot.protocol.Topics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A robot's link to its broker. */
public final class RobotLink implements Link, AutoCloseable {
    /** A live robot speaks at least twice in this long. */
    private static final long LISTEN_MILLIS = 1200;

    private static final long MARKER_SECONDS = 10;
    private static final List<String> ROLL_CALL_SUBJECTS = List.of("status", "trajectory");
    private static final byte[] ONLINE = "online".getBytes(UTF_8);

    private final Broker broker;
    private final Topics topics;
    private final String id;
    private final Reconnector reconnector = new Reconnector();
    private final Postroom postroom;
    private final CompletableFuture<String> refusal = new CompletableFuture<>();
    private final CompletableFuture<Void> firstAttempt = new CompletableFuture<>();
    /** Keeps a marker from an earlier run from ending one of this run's roll calls. */
    private final String nonce = Marker.newNonce();

    private volatile RollCalls calls = new RollCalls();
    private volatile boolean closed;

    public RobotLink(Broker broker, Topics topics, String id) {
        this.broker = broker;
        this.topics = topics;
        this.id = id;
        postroom = new Postroom(broker, reconnector::current);
    }

    /**
     * Connects in the background, now or whenever the broker appears.
     *
     * @param receiver takes the messages, and normally hands them to the robot's inbox
     * @param greeting runs on each new connection
     */
    public void start(Robot robot, Clock clock, Session.Receiver receiver, Runnable greeting) {
        Pulse pulse = new Pulse(clock);
        robot.supervisor().addFeed(pulse);
        postroom.reportTo(why -> robot.supervisor().mailbox().post(new Mail.Announce(Event.Type.NOTICE, "", why)));
        reconnector.start(new Attendant(robot, pulse, receiver, greeting));
    }

    /** Sees each connection through, from its opening to its loss. */
    private final class Attendant implements Reconnector.Handler {
        private final String sync = topics.of(id, "sync");
        private final String status = topics.of(id, "status");
        private final Semaphore replayed = new Semaphore(0);
        private final Inbox inbox;
        private final Mailbox mailbox;
        private final Pulse pulse;
        private final Session.Receiver receiver;
        private final Runnable greeting;
        private boolean idIsFree;
        private volatile boolean online;

        Attendant(Robot robot, Pulse pulse, Session.Receiver receiver, Runnable greeting) {
            inbox = robot.inbox();
            mailbox = robot.supervisor().mailbox();
            this.pulse = pulse;
            this.receiver = receiver;
            this.greeting = greeting;
        }

        @Override
        public Session open() {
            if (!idIsFree) {
                requireFreeId();
                idIsFree = true;
            }
            postroom.measureLimit(sync);
            calls = new RollCalls();
            online = false;
            // With the same client id the broker ends an old connection, and sends its will, before this one starts.
            return new Session(
                    broker,
                    new Session.Client(
                            Session.Client.idFor(topics.of(id, "")),
                            Optional.of(new Session.Will(status, "offline", true)),
                            Inbox.MAX_PAYLOAD),
                    this::receive);
        }

        private void receive(String topic, byte[] payload, boolean retained) {
            if (topic.equals(status) && !retained && !Arrays.equals(payload, ONLINE) && online && !closed) {
                // Someone took this robot for dead, so it joins again.
                publish(sync, new Marker(nonce, 0).bytes(), Delivery.KEPT);
                publish(status, ONLINE, Delivery.KEPT);
                inbox.connected();
            } else if (topic.equals(sync)) {
                Marker.read(payload).ifPresent(marker -> hear(marker, retained));
            } else {
                testOrder(topic, retained);
                // The echo of its own "online" may overtake the news of the connection, and pass for an earlier run's.
                if (!(online && topic.equals(status))) {
                    receiver.receive(topic, payload, retained);
                }
            }
        }

        private void testOrder(String topic, boolean retained) {
            if (topic.equals(status)) {
                calls.hearOwnStatus(retained);
            }
            if (retained && isOfRollCall(topic) && calls.isFirstStraggler()) {
                mailbox.post(new Mail.FromFleet(new FleetNews.BrokerUnfit(broker
                        + " replays retained messages out of order, so a robot or an obstacle could be missed;"
                        + " use a broker such as Mosquitto")));
            }
        }

        private boolean isOfRollCall(String topic) {
            return topics.parse(topic)
                    .filter(to -> to.owner().equals(Topics.OBSTACLES) || ROLL_CALL_SUBJECTS.contains(to.subject()))
                    .isPresent();
        }

        private void hear(Marker marker, boolean retained) {
            if (!marker.nonce().equals(nonce)) {
                pulse.hear(marker);
                return;
            }
            calls.hearMarker(retained).ifPresent(number -> {
                if (number == RollCalls.OPENING) {
                    inbox.replayDone();
                    replayed.release();
                } else {
                    inbox.rollCallDone(number);
                }
            });
        }

        @Override
        public void opened(Session session) {
            replayed.drainPermits();
            session.deliver(sync, new Marker(nonce, 0).bytes(), Delivery.KEPT);
            calls.begin(RollCalls.OPENING);
            // An old status tells the robot that it has run before, and may have left claims.
            session.subscribe(Stream.concat(inbox.subscriptions().stream(), Stream.of(status))
                    .toList());
            session.subscribe(List.of(sync));
            // Whoever answers "online" with a goal must not be taken for a replay.
            awaitMarker(replayed);
            online = true;
            session.deliver(status, ONLINE, Delivery.KEPT);
            postroom.attach(session);
            pulse.connected();
            inbox.connected();
            firstAttempt.complete(null);
            greeting.run();
        }

        @Override
        public void attend(Session session) {
            pulse.beat(session, sync);
        }

        @Override
        public void lost(String reason) {
            postroom.attach(null);
            inbox.disconnected(reason);
            pulse.disconnected();
            firstAttempt.complete(null);
        }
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
            probe.deliver(topics.of(id, "sync"), new Marker(nonce, 0).bytes(), Delivery.SURE);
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
            // Release 0.1.0 has no pulse, but sends its trajectory four times a second.
            if (topic.endsWith("/trajectory")
                    || Marker.read(payload)
                            .filter(marker -> marker.number() > 0)
                            .isPresent()) {
                heard.countDown();
            } else if (Arrays.equals(payload, ONLINE)) {
                online.countDown();
            }
        })) {
            probe.subscribe(List.of(topics.of(id, "status"), topics.of(id, "trajectory"), topics.of(id, "sync")));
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
        postroom.publish(topic, payload, delivery);
    }

    /** Subscribing again has the broker replay what it has retained, and last the marker. */
    @Override
    public void rollCall(int number) {
        reconnector.current().ifPresent(session -> {
            calls.begin(number);
            session.subscribe(
                    ROLL_CALL_SUBJECTS.stream().map(topics::ofEvery).toList(),
                    () -> session.subscribe(List.of(topics.of(id, "sync")), () -> {}));
        });
    }

    @Override
    public void close() {
        closed = true;
        publish(topics.of(id, "status"), "offline".getBytes(UTF_8), Delivery.KEPT);
        reconnector.close();
    }
}
