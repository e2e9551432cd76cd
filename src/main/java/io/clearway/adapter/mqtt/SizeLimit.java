package io.clearway.adapter.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;

/**
 * The largest message that the broker takes. MQTT 3.1.1 does not tell: the broker just hangs up. So after each lost
 * connection, the largest size that the robot wanted to send is tried on a connection that does not matter.
 */
final class SizeLimit {
    /** Bytes of topic and payload that any broker takes. */
    private static final int HARMLESS = 512;
    /** Bytes to which a limit is narrowed down. A packet's head varies by less. */
    private static final int PRECISION = 16;

    private final AtomicInteger largestWanted = new AtomicInteger();
    private volatile int limit = Integer.MAX_VALUE;

    static int sizeOf(String topic, byte[] payload) {
        return topic.getBytes(UTF_8).length + payload.length;
    }

    boolean admits(int size) {
        largestWanted.accumulateAndGet(size, Math::max);
        return size <= limit;
    }

    /** Finds the limit anew, as the broker's may have changed. {@code taken} tries a size, or throws if it cannot. */
    void measure(IntPredicate taken) {
        int refused = largestWanted.get();
        // One hang-up may be chance.
        if (refused <= HARMLESS || taken.test(refused) || taken.test(refused)) {
            limit = Integer.MAX_VALUE;
            return;
        }
        int passed = HARMLESS;
        while (refused - passed > PRECISION) {
            int middle = (passed + refused) >>> 1;
            if (taken.test(middle)) {
                passed = middle;
            } else {
                refused = middle;
            }
        }
        limit = passed;
    }
}
