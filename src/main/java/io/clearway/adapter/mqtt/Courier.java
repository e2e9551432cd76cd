package io.clearway.adapter.mqtt;

import io.clearway.core.input.Failure;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/**
 * Publishes large retained messages, such as the map, on connections of their own. A broker that hangs up over one then
 * costs the robot nothing, and a slow upload does not hold up the robot's other messages.
 */
final class Courier {
    /** Bytes that the robot's own connection carries untried, and at most. */
    private static final int SMALL = 1024;

    private static final int BULKY = 32 * 1024;
    /** One hang-up may be chance. */
    private static final int ATTEMPTS = 2;

    private static final long IDLE_SECONDS = 5;

    private final Broker broker;
    private final BiConsumer<String, String> trouble;
    private final Executor thread =
            new ThreadPoolExecutor(0, 1, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), job -> {
                Thread courier = new Thread(job, "mqtt-courier");
                courier.setDaemon(true);
                return courier;
            });
    /** The newest payload of each topic that is waiting or under way. */
    private final Map<String, byte[]> pending = new HashMap<>();

    private int proven = SMALL;

    /** @param trouble hears the topic that could not be published, and why */
    Courier(Broker broker, BiConsumer<String, String> trouble) {
        this.broker = broker;
        this.trouble = trouble;
    }

    /** Takes a retained message if it is large, or would overtake one that was; returns whether it did. */
    synchronized boolean takes(String topic, byte[] payload) {
        if (SizeLimit.sizeOf(topic, payload) <= proven && !pending.containsKey(topic)) {
            return false;
        }
        if (pending.put(topic, payload) == null) {
            thread.execute(() -> deliver(topic, payload));
        }
        return true;
    }

    /** The broker may come back with another limit. */
    synchronized void forget() {
        proven = SMALL;
    }

    private void deliver(String topic, byte[] payload) {
        int size = SizeLimit.sizeOf(topic, payload);
        boolean taken = false;
        try {
            for (int attempt = 0; attempt < ATTEMPTS && !taken; attempt++) {
                taken = Session.carry(broker, topic, payload, true);
            }
            if (!taken) {
                // What an earlier run left there would pass for this one's.
                Session.carry(broker, topic, new byte[0], true);
                trouble.accept(topic, tooLarge(size));
            }
        } catch (Failure e) {
            trouble.accept(topic, String.valueOf(e.getMessage()));
        }
        finish(topic, payload, taken ? size : 0);
    }

    private synchronized void finish(String topic, byte[] sent, int takenSize) {
        proven = Math.max(proven, Math.min(takenSize, BULKY));
        if (!pending.remove(topic, sent)) {
            byte[] newer = pending.getOrDefault(topic, sent);
            thread.execute(() -> deliver(topic, newer));
        }
    }

    static String tooLarge(int size) {
        return "the broker hangs up on its " + size + " bytes; raise the broker's limit (max_packet_size)";
    }
}
