package io.clearway.robot.record;

import io.clearway.core.input.Json;
import io.clearway.core.mcap.McapWriter;
import io.clearway.core.motion.Mover;
import io.clearway.robot.mission.Event;
import io.clearway.robot.mission.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** One recording while it is written. */
final class RecordingFile implements AutoCloseable {
    /** Seconds of a run in a chunk, which is the most that a crash loses; and between flushes, for a power cut. */
    private static final double CHUNK_PERIOD = 1;

    private static final double FLUSH_PERIOD = 10;

    final double beganAt;
    private final OutputStream stream;
    private final McapWriter mcap;
    private final InputEncoder inputs;
    private final Scenery scenery;
    /** Fixed for the file, so that its times run on if the wall clock is set. */
    private final double wallOffset;

    private long openingBytes;
    private double now;
    private double chunkBegan;
    private double flushedAt;

    RecordingFile(OutputStream stream, ValueCodec codec, double now, double wallOffset) throws IOException {
        this.stream = stream;
        this.now = now;
        this.wallOffset = wallOffset;
        beganAt = chunkBegan = flushedAt = now;
        try {
            mcap = new McapWriter(stream);
        } catch (IOException e) {
            stream.close();
            throw e;
        }
        inputs = new InputEncoder(codec);
        scenery = new Scenery(mcap);
    }

    void open(Opening opening) throws IOException {
        inputs.open(opening);
        scenery.open(opening.setup(), nanos(now));
        endChunk();
        openingBytes = mcap.size();
    }

    void tick(Journal.Entry entry) throws IOException {
        now = entry.now;
        if (now - flushedAt >= FLUSH_PERIOD) {
            flush();
        } else if (now - chunkBegan >= CHUNK_PERIOD) {
            endChunk();
        }
        inputs.tick(entry);
    }

    void event(Event event, double time) {
        scenery.event(event, nanos(time));
    }

    void scan(ScanPicture picture, double time) {
        scenery.scan(picture, nanos(time));
    }

    void tracks(List<Mover> movers, double time) {
        scenery.tracks(movers, nanos(time));
    }

    void report(Report report) {
        scenery.report(report, nanos(report.time()));
    }

    /** Whether it has grown by this much. Files with a large map grow further, so that they are not mostly map. */
    boolean hasGrown(long bytes) {
        return mcap.size() - openingBytes >= Math.max(bytes, openingBytes);
    }

    void flush() throws IOException {
        endChunk();
        stream.flush();
        flushedAt = now;
    }

    private void endChunk() throws IOException {
        byte[] block = inputs.takeBlock();
        mcap.add(
                Channels.INPUTS,
                nanos(chunkBegan),
                Json.bytes(Json.object().put("format", Recordings.FORMAT).put("data", block)));
        mcap.endChunk();
        chunkBegan = now;
    }

    private long nanos(double time) {
        return Math.max(0, Math.round((Math.max(time, beganAt) + wallOffset) * 1e6) * 1000);
    }

    /** Writes the rest, and the file's end. */
    void finish() throws IOException {
        endChunk();
        mcap.finish();
        stream.flush();
    }

    @Override
    public void close() throws IOException {
        inputs.close();
        stream.close();
    }
}
