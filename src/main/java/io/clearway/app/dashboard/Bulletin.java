package io.clearway.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.Json;
import io.clearway.robot.protocol.Topics;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The newest message of each topic, and the last few events. Each browser reads what has changed since it last looked,
 * so nothing queues for one that is slow, and memory does not depend on how many there are.
 */
final class Bulletin {
    private static final int MAX_TOPICS = 5000;
    private static final long MAX_BYTES = 96L << 20;
    private static final int MAX_EVENTS = 200;
    private static final String BROKER = "$broker";

    /** @param head and {@code payload} are the topic and the payload as JSON */
    @SuppressWarnings("ArrayRecordComponent")
    record Item(long number, long arrivedNanos, byte[] head, byte[] payload) {}

    private final Map<String, Item> latest = new HashMap<>();
    private final Deque<Item> events = new ArrayDeque<>();
    private long number;
    private long bytes;

    /** Takes any payload. What is not JSON is passed on as a string, and an empty one as null. */
    void post(String topic, byte[] payload) {
        byte[] json = payload.length == 0 ? "null".getBytes(UTF_8) : Json.oneLine(payload);
        byte[] head = Json.bytes(Json.object().textNode(topic));
        synchronized (this) {
            Item item = new Item(++number, System.nanoTime(), head, json);
            if (topic.endsWith("/event") && !topic.contains("/" + Topics.OBSTACLES + "/")) {
                if (json.length < 4096 && events.add(item) && events.size() > MAX_EVENTS) {
                    events.remove();
                }
                return;
            }
            Item old = latest.get(topic);
            if (old == null && latest.size() >= MAX_TOPICS) {
                latest.values().removeIf(each -> each.payload[0] == 'n');
            }
            long after = bytes + json.length - (old == null ? 0 : old.payload.length);
            if (topic.equals(BROKER) || (after <= MAX_BYTES && (old != null || latest.size() < MAX_TOPICS))) {
                latest.put(topic, item);
                bytes = after;
            }
        }
    }

    void setConnected(boolean connected) {
        post(BROKER, Boolean.toString(connected).getBytes(UTF_8));
    }

    /** What has arrived since the item with this number, oldest first. */
    synchronized List<Item> since(long seen) {
        return Stream.concat(latest.values().stream(), events.stream())
                .filter(item -> item.number > seen)
                .sorted(Comparator.comparingLong(Item::number))
                .toList();
    }
}
