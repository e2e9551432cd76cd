package io.clearway.adapter.mqtt;

import io.clearway.robot.io.Clock;
import io.clearway.robot.io.Feed;
import io.clearway.robot.io.Reason;
import io.clearway.robot.protocol.Link;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Shows that a stop would be heard. The robot sends itself markers, which take the same way as a stop does: through the
 * broker, its queue, the socket and the client's threads. The hold depends on the clock alone, so it needs none of them.
 */
final class Pulse implements Feed {
    /** Milliseconds between markers. */
    private static final long PERIOD_MILLIS = 500;

    /** Seconds from sending the last marker that came back until the robot brakes. It allows a round trip of 1 s. */
    private static final double SILENCE = 1.5;
    /** Six seconds' worth, as the broker allows. They are counted, so that a pause of this process is not blamed on it. */
    private static final int MOST_UNANSWERED = 12;

    private static final Optional<Reason> SILENT =
            Optional.of(LinkCode.BROKER_SILENT.because("the broker is silent, so a stop might not be heard"));

    private final String nonce = Marker.newNonce();
    private final Clock clock;
    private final double origin;
    private final AtomicInteger unanswered = new AtomicInteger();
    /** Without a connection the robot holds for that reason, and not for this one. */
    private volatile boolean connected;

    private volatile double provenAt;

    Pulse(Clock clock) {
        this.clock = clock;
        origin = clock.now();
    }

    void connected() {
        unanswered.set(0);
        provenAt = clock.now();
        connected = true;
    }

    /** Sends markers until the session ends, and ends it if the silence lasts. A marker's number is its time in ms. */
    void beat(Session session, String topic) {
        CountDownLatch ended = new CountDownLatch(1);
        var unused = session.loss().thenRun(ended::countDown);
        try {
            while (!ended.await(PERIOD_MILLIS, TimeUnit.MILLISECONDS)) {
                if (unanswered.getAndIncrement() < MOST_UNANSWERED) {
                    Marker marker = new Marker(nonce, (long) (1e3 * (clock.now() - origin)));
                    session.publish(topic, marker.bytes(), Link.Delivery.FLEETING);
                } else {
                    session.giveUp("the broker does not answer");
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    void hear(Marker marker) {
        if (marker.nonce().equals(nonce)) {
            unanswered.set(0);
            provenAt = Math.min(clock.now(), origin + marker.number() / 1e3);
        }
    }

    void disconnected() {
        connected = false;
    }

    @Override
    public Optional<Reason> catchUp(double now) {
        return connected && now - provenAt > SILENCE ? SILENT : Optional.empty();
    }
}
