package io.clearway.robot.protocol;

import io.clearway.core.input.BadInput;
import io.clearway.core.input.Json;
import io.clearway.core.input.ShapeFormat;
import io.clearway.robot.world.PublishedObstacles;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;

/**
 * Carries obstacle messages from the network's thread, where parsing them would hold up an emergency stop, to the
 * supervisor, which takes in a share at each step.
 */
final class ObstacleFeed {
    private static final int BYTES_PER_STEP = 32 * 1024;
    private static final int MAX_WAITING_BYTES = 4 << 20;
    /** What a message costs beyond its name and payload. */
    private static final int OVERHEAD = 64;

    private static final int MAX_NAMES = 8192;

    private record Job(
            String name,
            @SuppressWarnings("ArrayRecordComponent") byte[] payload) {
        int bytes() {
            return OVERHEAD + name.length() + payload.length;
        }
    }

    private final PublishedObstacles obstacles;
    private final Queue<Job> jobs = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    private final Map<String, Integer> waitingByName = new ConcurrentHashMap<>();
    // The network's side: the names that the broker is known to hold, and those that it has yet to replay.
    private final Set<String> retained = new HashSet<>();
    private final Set<String> awaited = new HashSet<>();

    ObstacleFeed(PublishedObstacles obstacles) {
        this.obstacles = obstacles;
    }

    void offer(String name, byte[] payload) {
        awaited.remove(name);
        if (payload.length > Inbox.MAX_PAYLOAD) {
            throw new BadInput("larger than " + Inbox.MAX_PAYLOAD + " bytes");
        }
        // A flood under some names leaves room for news under others.
        if (waitingBytes.get() > (waitingByName.containsKey(name) ? MAX_WAITING_BYTES / 2 : MAX_WAITING_BYTES)) {
            throw new BadInput("too many messages");
        }
        if (payload.length == 0) {
            retained.remove(name);
        } else if (retained.size() < MAX_NAMES) {
            retained.add(name);
        }
        enqueue(name, payload);
    }

    void disconnected() {
        awaited.addAll(retained);
    }

    /** An obstacle that was not replayed was removed meanwhile, unless the broker has forgotten everything. */
    void replayed(boolean brokerRemembers) {
        if (brokerRemembers) {
            awaited.forEach(name -> enqueue(name, new byte[0]));
        }
        retained.removeAll(awaited);
        awaited.clear();
    }

    /** Takes in one step's share, and returns whether that was all. {@code refusals} hears a name and a reason. */
    boolean catchUp(BiConsumer<String, String> refusals) {
        for (int done = 0; done < BYTES_PER_STEP; ) {
            Job job = jobs.poll();
            if (job == null) {
                return true;
            }
            done += job.bytes();
            waitingBytes.addAndGet(-job.bytes());
            waitingByName.computeIfPresent(job.name, (name, count) -> count == 1 ? null : Integer.valueOf(count - 1));
            try {
                obstacles.put(
                        job.name, job.payload.length == 0 ? List.of() : ShapeFormat.read(Json.parse(job.payload), 2));
            } catch (RuntimeException e) {
                refusals.accept(job.name, e instanceof BadInput ? String.valueOf(e.getMessage()) : e.toString());
            }
        }
        return jobs.isEmpty();
    }

    private void enqueue(String name, byte[] payload) {
        Job job = new Job(name, payload);
        waitingBytes.addAndGet(job.bytes());
        waitingByName.merge(name, 1, Integer::sum);
        jobs.add(job);
    }
}
