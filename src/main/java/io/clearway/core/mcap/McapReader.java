package io.clearway.core.mcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.clearway.core.input.BadInput;
import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;

/** Reads what {@link McapWriter} wrote, as far as it is whole. Any other file throws {@link BadInput}. */
public final class McapReader {
    /** Room for a chunk with the largest map. */
    private static final int MAX_RECORD_BYTES = 128 << 20;
    /** A chunk's two times and its size come before its CRC. */
    private static final int CHUNK_CRC_AT = 3 * Long.BYTES;

    public interface Listener {
        void message(Topic topic, long nanos, byte[] json) throws IOException;

        default void chunkEnded() throws IOException {}
    }

    private final FileChannel file;
    private final Listener listener;
    /** The file's length without the zeros that a power cut can leave at its end. */
    private final long filled;

    private final Map<Integer, Topic> schemas = new HashMap<>();
    private final Map<Integer, Topic> channels = new HashMap<>();
    private final CRC32 sectionCrc = new CRC32();
    private long at;

    private McapReader(FileChannel file, Listener listener) throws IOException {
        this.file = file;
        this.listener = listener;
        filled = lengthWithoutZeros();
    }

    /** Passes on the messages of every whole chunk, and returns whether the file ended as it should. */
    public static boolean read(Path path, Listener listener) throws IOException {
        try (FileChannel file = FileChannel.open(path)) {
            return new McapReader(file, listener).readAll();
        }
    }

    private long lengthWithoutZeros() throws IOException {
        for (long end = file.size(); end > 0; ) {
            ByteBuffer block = bytes(Math.max(0, end - (1 << 16)), Math.min(end, 1 << 16));
            for (int i = block.limit() - 1; i >= 0; i--, end--) {
                if (block.get(i) != 0) {
                    return end;
                }
            }
        }
        return 0;
    }

    private boolean readAll() throws IOException {
        byte[] opening = Opcode.opening();
        if (filled == 0 || !holds(0, opening)) {
            throw new BadInput(
                    filled == 0
                            ? "it is empty"
                            : holds(0, Opcode.magic())
                                    ? "it is an MCAP file of another program"
                                    : "it is not an MCAP file");
        }
        sectionCrc.update(opening);
        for (at = opening.length; at + Opcode.PREFIX_BYTES <= filled; ) {
            ByteBuffer prefix = bytes(at, Opcode.PREFIX_BYTES);
            long length = prefix.getLong(1);
            if (length < 0 || length > MAX_RECORD_BYTES) {
                throw damaged();
            }
            long end = at + Opcode.PREFIX_BYTES + length;
            if (end > filled) {
                break;
            }
            try {
                if (take(prefix, bytes(at + Opcode.PREFIX_BYTES, length))) {
                    return endsWithMagic(end);
                }
            } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
                throw damaged();
            }
            at = end;
        }
        // A file that has its end was not cut off, so a length in it is wrong.
        if (filled > opening.length && holds(filled - Opcode.magic().length, Opcode.magic())) {
            throw damaged();
        }
        return false;
    }

    private boolean endsWithMagic(long end) throws IOException {
        if (!holds(end, Opcode.magic()) || filled > end + Opcode.magic().length) {
            throw damaged();
        }
        return file.size() == filled && filled == end + Opcode.magic().length;
    }

    /** Returns whether the record is the footer. */
    private boolean take(ByteBuffer prefix, ByteBuffer content) throws IOException {
        int opcode = prefix.get(0);
        if (opcode == Opcode.DATA_END) {
            check(sectionCrc, content.getInt(0));
            sectionCrc.reset();
            return false;
        }
        sectionCrc.update(prefix.slice());
        if (opcode == Opcode.FOOTER) {
            sectionCrc.update(content.slice(0, 2 * Long.BYTES));
            check(sectionCrc, content.getInt(2 * Long.BYTES));
            return true;
        }
        sectionCrc.update(content.slice());
        if (opcode == Opcode.CHUNK) {
            chunk(content);
        } else if (opcode < Opcode.SCHEMA || opcode > Opcode.STATISTICS) {
            throw damaged();
        }
        return false;
    }

    private void chunk(ByteBuffer content) throws IOException {
        int expected = content.position(Math.min(CHUNK_CRC_AT, content.limit())).getInt();
        if (!text(content).isEmpty() || content.getLong() != content.remaining()) {
            throw damaged();
        }
        CRC32 crc = new CRC32();
        crc.update(content.slice());
        check(crc, expected);
        while (content.hasRemaining()) {
            int opcode = content.get();
            inner(opcode, slice(content, content.getLong()));
        }
        listener.chunkEnded();
    }

    private void inner(int opcode, ByteBuffer record) throws IOException {
        int id = record.getShort();
        if (opcode == Opcode.SCHEMA) {
            String name = text(record);
            text(record);
            schemas.put(id, new Topic("", name, text(record)));
        } else if (opcode == Opcode.CHANNEL) {
            Topic schema = known(schemas, record.getShort());
            channels.put(id, new Topic(text(record), schema.schemaName(), schema.schema()));
        } else if (opcode == Opcode.MESSAGE) {
            record.getInt();
            long nanos = record.getLong();
            record.getLong();
            byte[] json = new byte[record.remaining()];
            record.get(json);
            listener.message(known(channels, id), nanos, json);
        }
    }

    private Topic known(Map<Integer, Topic> declared, int id) {
        return Optional.ofNullable(declared.get(id)).orElseThrow(this::damaged);
    }

    private String text(ByteBuffer from) {
        return UTF_8.decode(slice(from, from.getInt())).toString();
    }

    private ByteBuffer slice(ByteBuffer from, long length) {
        if (length < 0 || length > from.remaining()) {
            throw damaged();
        }
        ByteBuffer part = from.slice(from.position(), (int) length).order(ByteOrder.LITTLE_ENDIAN);
        from.position(from.position() + (int) length);
        return part;
    }

    private void check(CRC32 crc, int expected) {
        if ((int) crc.getValue() != expected) {
            throw damaged();
        }
    }

    /** Whether the file has these bytes at a place, as far as it goes. */
    private boolean holds(long place, byte[] expected) throws IOException {
        int length = (int) Math.min(expected.length, filled - place);
        return Arrays.equals(bytes(place, length).array(), Arrays.copyOf(expected, length));
    }

    private ByteBuffer bytes(long place, long length) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate((int) length).order(ByteOrder.LITTLE_ENDIAN);
        while (buffer.hasRemaining()) {
            if (file.read(buffer, place + buffer.position()) < 0) {
                throw new EOFException("it shrank while it was read");
            }
        }
        return buffer.flip();
    }

    private BadInput damaged() {
        return new BadInput("it is damaged near byte " + at + ", and not merely cut off");
    }
}
