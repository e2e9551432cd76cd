package io.clearway.core.mcap;

import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;

/** Writes an indexed MCAP file. Each chunk goes out in one write, so a file that is cut off loses only its last. */
public final class McapWriter {
    /** The footer's two offsets and its CRC. */
    private static final int FOOTER_BYTES = 2 * Long.BYTES + Integer.BYTES;

    private static final class Channel {
        final int id;
        long messages;
        /** The time and the place of each of its messages in the open chunk. */
        final Fields index = new Fields();

        Channel(int id) {
            this.id = id;
        }
    }

    private static final class Times {
        long first = Long.MAX_VALUE;
        long last;

        void include(long time) {
            first = Math.min(first, time);
            last = Math.max(last, time);
        }

        Fields fields() {
            return new Fields().u64(Math.min(first, last)).u64(last);
        }
    }

    private final OutputStream out;
    private final CRC32 dataCrc = new CRC32();
    private final Map<Topic, Channel> channels = new LinkedHashMap<>();
    // The summary repeats these records.
    private final Fields schemaRecords = new Fields();
    private final Fields channelRecords = new Fields();
    private final Fields chunkIndexes = new Fields();
    private final Times fileTimes = new Times();
    private Times chunkTimes = new Times();
    private Fields chunk = new Fields();
    private long written;
    private int chunks;

    public McapWriter(OutputStream out) throws IOException {
        this.out = out;
        emit(new Fields().raw(Opcode.opening()));
    }

    /** Adds a message to the open chunk. */
    public void add(Topic topic, long nanos, byte[] json) {
        Channel channel = channels.get(topic);
        if (channel == null) {
            channel = declare(topic);
        }
        channel.index.u64(nanos).u64(chunk.size());
        chunk.record(
                Opcode.MESSAGE,
                new Fields()
                        .u16(channel.id)
                        .u32(channel.messages++)
                        .u64(nanos)
                        .u64(nanos)
                        .raw(json));
        chunkTimes.include(nanos);
        fileTimes.include(nanos);
    }

    /** Each channel has a schema of its own, under the same number. */
    private Channel declare(Topic topic) {
        Channel channel = new Channel(channels.size() + 1);
        channels.put(topic, channel);
        Fields schema = new Fields()
                .u16(channel.id)
                .text(topic.schemaName())
                .text("jsonschema")
                .text(topic.schema());
        Fields declaration = new Fields()
                .u16(channel.id)
                .u16(channel.id)
                .text(topic.name())
                .text("json")
                .list(new Fields());
        schemaRecords.record(Opcode.SCHEMA, schema);
        channelRecords.record(Opcode.CHANNEL, declaration);
        chunk.record(Opcode.SCHEMA, schema).record(Opcode.CHANNEL, declaration);
        return channel;
    }

    /** Writes the open chunk, uncompressed, and the index of its messages. */
    public void endChunk() throws IOException {
        int size = chunk.size();
        if (size == 0) {
            return;
        }
        Fields head = chunkTimes.fields().u64(size).u32(chunk.crc()).text("").u64(size);
        Fields records =
                new Fields().prefix(Opcode.CHUNK, head.size() + size).raw(head).raw(chunk);
        int chunkLength = records.size();
        Fields offsets = new Fields();
        for (Channel channel : channels.values()) {
            if (channel.index.size() > 0) {
                offsets.u16(channel.id).u64(written + records.size());
                records.record(
                        Opcode.MESSAGE_INDEX, new Fields().u16(channel.id).list(channel.index));
                channel.index.reset();
            }
        }
        chunkIndexes.record(
                Opcode.CHUNK_INDEX,
                chunkTimes
                        .fields()
                        .u64(written)
                        .u64(chunkLength)
                        .list(offsets)
                        .u64(records.size() - chunkLength)
                        .text("")
                        .u64(size)
                        .u64(size));
        chunks++;
        chunk = new Fields();
        chunkTimes = new Times();
        emit(records);
    }

    /** The bytes written so far. */
    public long size() {
        return written;
    }

    /** Writes the summary and the footer. The stream stays open. */
    public void finish() throws IOException {
        endChunk();
        emit(new Fields().record(Opcode.DATA_END, new Fields().u32(dataCrc.getValue())));
        Fields summary = new Fields()
                .raw(schemaRecords)
                .raw(channelRecords)
                .record(Opcode.STATISTICS, statistics())
                .raw(chunkIndexes)
                .prefix(Opcode.FOOTER, FOOTER_BYTES)
                .u64(written)
                .u64(0);
        emit(summary.u32(summary.crc()).raw(Opcode.magic()));
    }

    private Fields statistics() {
        Fields counts = new Fields();
        channels.values().forEach(channel -> counts.u16(channel.id).u64(channel.messages));
        int attachments = 0;
        int metadata = 0;
        return new Fields()
                .u64(channels.values().stream()
                        .mapToLong(channel -> channel.messages)
                        .sum())
                .u16(channels.size())
                .u32(channels.size())
                .u32(attachments)
                .u32(metadata)
                .u32(chunks)
                .raw(fileTimes.fields())
                .list(counts);
    }

    private void emit(Fields fields) throws IOException {
        byte[] bytes = fields.toByteArray();
        out.write(bytes);
        dataCrc.update(bytes);
        written += bytes.length;
    }
}
