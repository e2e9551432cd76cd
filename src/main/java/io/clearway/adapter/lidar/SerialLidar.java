package io.clearway.adapter.lidar;

import io.clearway.adapter.serial.SerialLine;
import io.clearway.adapter.serial.SerialLink;
import io.clearway.core.scan.Scan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/** Drives a lidar on a serial port. A lidar that gives no scans, for whatever reason, is started again. */
public final class SerialLidar implements SerialLink.Device {
    /** Linux holds one byte less than this for a reader. */
    static final int CHUNK = 4096;
    /** A read this long may have left more behind, so nobody can say how old it is. */
    private static final int BACKLOG = CHUNK - 64;
    /** The slowest models take about three seconds to spin up. */
    private static final double RESTART_AFTER_SECONDS = 5;
    /** Time for a lidar to act on a command, and for what it had sent to arrive. */
    private static final long SETTLE_NANOS = 50_000_000;
    /** A few packets are left to gather between reads, so that the thread does not wake for every few bytes. */
    private static final long GATHER_NANOS = 4_000_000;

    /** Which lidar is where. */
    public record Port(LidarModel model, Path device, boolean upsideDown) {
        public SerialLine open() throws IOException {
            return SerialLine.open(device, model.baud());
        }
    }

    /** What has been decoded so far. */
    public record Counts(long scans, long packets, long soundBytes, long skippedBytes) {}

    private final byte[] chunk = new byte[CHUNK];
    private final Port port;
    private final DoubleSupplier clock;
    private final ScanDecoder decoder;
    private final Consumer<String> trouble;
    private double lastScanAt;
    private long scansSeen;
    private long bytesSinceScan;

    /**
     * @param scans is lent each scan, on the port's thread, for the length of the call
     * @param trouble is told why there are no scans
     */
    public SerialLidar(Port port, DoubleSupplier clock, Consumer<Scan> scans, Consumer<String> trouble) {
        this.port = port;
        this.clock = clock;
        this.trouble = trouble;
        decoder = new ScanDecoder(port.model, port.upsideDown, scans);
    }

    /** Serves the lidar on a thread of its own, until the link is closed. */
    public SerialLink start() {
        return new SerialLink("lidar", port.device, port.model.baud(), this);
    }

    /** On another thread than the port's, the counts may be a moment old. */
    public Counts counts() {
        return decoder.counts();
    }

    @Override
    public void opened(SerialLine line) throws IOException {
        line.discardInput();
        port.model.protocol().start(line);
        decoder.restart();
        lastScanAt = clock.getAsDouble();
        bytesSinceScan = 0;
    }

    @Override
    public void serve(SerialLine line) throws IOException {
        int length = line.read(chunk);
        double now = clock.getAsDouble();
        bytesSinceScan += length;
        if (length >= BACKLOG) {
            decoder.restart();
        } else {
            decoder.accept(chunk, length, now);
        }
        if (decoder.scans() != scansSeen) {
            scansSeen = decoder.scans();
            lastScanAt = now;
            bytesSinceScan = 0;
        } else if (now - lastScanAt > RESTART_AFTER_SECONDS) {
            throw new IOException(
                    bytesSinceScan < CHUNK
                            ? port.device + " is silent; check the lidar's cable and power, and that it spins"
                            : port.device + " sends data, but no whole turns of the model " + port.model.word()
                                    + "; check lidar.driver, and that the lidar spins freely");
        }
        LockSupport.parkNanos(GATHER_NANOS);
    }

    @Override
    public void closing(SerialLine line) throws IOException {
        port.model.protocol().stop(line);
    }

    @Override
    public void lost(String reason) {
        trouble.accept(reason);
    }

    /** Waits for a command to take effect, and drops what came meanwhile. */
    static void settle(SerialLine line) throws IOException {
        LockSupport.parkNanos(SETTLE_NANOS);
        line.discardInput();
    }
}
