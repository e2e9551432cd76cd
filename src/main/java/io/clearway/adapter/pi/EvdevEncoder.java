package io.clearway.adapter.pi;

import io.clearway.adapter.realtime.Scheduling;
import io.clearway.core.model.State;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts a wheel's ticks from the kernel's rotary-encoder driver, on a thread of its own. */
final class EvdevEncoder {
    private static final Logger LOG = LoggerFactory.getLogger(EvdevEncoder.class);
    /** struct input_event on a 64-bit kernel: seconds, microseconds, type, code, value. */
    private static final int EVENT_BYTES = 24;

    private static final int EV_SYN = 0;
    private static final int EV_REL = 2;
    private static final int SYN_REPORT = 0;
    private static final int SYN_DROPPED = 3;
    /** Seconds over which the tick rate is measured, and the longest gap that it may bridge. */
    private static final double RATE_WINDOW = 0.02;

    private static final double LONGEST_GAP = 0.5;

    private final AtomicLong ticks = new AtomicLong();
    private int pending;
    private boolean dropping;
    private double reportedAt;
    private double windowStart;
    private long windowTicks;
    private double rate;

    static EvdevEncoder reading(Path device) throws IOException {
        InputStream in = new FileInputStream(device.toFile());
        EvdevEncoder encoder = new EvdevEncoder();
        Thread thread = new Thread(
                () -> {
                    Scheduling.raiseThisThread();
                    try (in) {
                        encoder.consume(in);
                    } catch (IOException e) {
                        // The count stands still from here on, which the wheel check turns into a stop.
                        LOG.error("Lost the encoder {}: {}", device, e.toString());
                    }
                },
                "encoder");
        thread.setDaemon(true);
        thread.start();
        return encoder;
    }

    long ticks() {
        return ticks.get();
    }

    void consume(InputStream in) throws IOException {
        // The buffer is a whole number of events, which is how the device must be read.
        DataInputStream events = new DataInputStream(new java.io.BufferedInputStream(in, 256 * EVENT_BYTES));
        ByteBuffer event = ByteBuffer.allocate(EVENT_BYTES).order(ByteOrder.nativeOrder());
        while (true) {
            events.readFully(event.array());
            int type = event.getShort(16);
            int code = event.getShort(18);
            if (type == EV_REL) {
                pending += event.getInt(20);
            } else if (type == EV_SYN && code == SYN_DROPPED) {
                dropping = true;
            } else if (type == EV_SYN && code == SYN_REPORT) {
                report(event.getLong(0) + event.getLong(8) / 1e6);
            }
        }
    }

    /** After an overflow the lost ticks cannot be asked for, so the gap is bridged at the last rate. */
    private void report(double time) {
        long total =
                ticks.addAndGet(dropping ? Math.round(rate * State.clamp(time - reportedAt, 0, LONGEST_GAP)) : pending);
        if (Math.abs(time - windowStart) >= RATE_WINDOW) {
            rate = (total - windowTicks) / (time - windowStart);
            windowStart = time;
            windowTicks = total;
        }
        reportedAt = time;
        pending = 0;
        dropping = false;
    }
}
