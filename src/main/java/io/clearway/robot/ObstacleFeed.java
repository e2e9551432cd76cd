package io.clearway.robot;

import io.clearway.input.BadInput;
import io.clearway.input.Json;
import io.clearway.input.ShapeFormat;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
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

    private record Job(String name, int bytes, Runnable work) {}

    private final LiveObstacles obstacles;
    private final Queue<Job> jobs = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    /** Those that the broker is known to hold, and those that it has yet to replay on this connection. */
    private final Set<String> retained = new HashSet<>();

    private final Set<String> awaited = new HashSet<>();

    ObstacleFeed(LiveObstacles obstacles) {
        this.obstacles = obstacles;
    }

    void offer(String name, byte[] payload) {
        if (waitingBytes.get() > MAX_WAITING_BYTES) {
            throw new BadInput("too many messages");
        }
        add(name, OVERHEAD + name.length() + payload.length, () -> take(name, payload));
    }

    void disconnected() {
        add("", 0, () -> awaited.addAll(retained));
    }

    /** An obstacle that was not replayed was removed meanwhile, unless the broker has forgotten everything. */
    void replayed(boolean brokerRemembers) {
        add("", 0, () -> {
            if (brokerRemembers) {
                awaited.forEach(name -> obstacles.put(name, List.of()));
            }
            retained.removeAll(awaited);
            awaited.clear();
        });
    }

    /** Takes in one step's share, and returns whether that was all. {@code refusals} hears a name and a reason. */
    boolean catchUp(BiConsumer<String, String> refusals) {
        for (int done = 0; done < BYTES_PER_STEP; ) {
            Job job = jobs.poll();
            if (job == null) {
                return true;
            }
            done += job.bytes;
            waitingBytes.addAndGet(-job.bytes);
            try {
                job.work.run();
            } catch (BadInput e) {
                refusals.accept(job.name, String.valueOf(e.getMessage()));
            }
        }
        return jobs.isEmpty();
    }

    private void add(String name, int bytes, Runnable work) {
        waitingBytes.addAndGet(bytes);
        jobs.add(new Job(name, bytes, work));
    }

    private void take(String name, byte[] payload) {
        awaited.remove(name);
        if (payload.length == 0) {
            obstacles.put(name, List.of());
            retained.remove(name);
        } else {
            obstacles.put(name, ShapeFormat.read(Json.parse(payload), 2));
            retained.add(name);
        }
    }
}
