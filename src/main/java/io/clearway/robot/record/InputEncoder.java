package io.clearway.robot.record;

import io.clearway.core.model.Tape;
import io.clearway.robot.loop.Orders;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Packs what a replay needs into one deflate stream per file, which is cut into blocks between items. An item is its
 * kind, and then a value as a length and JSON, or a tick as two tapes. A tape is a count and each word less the last one
 * at its place, which leaves mostly zeros.
 */
final class InputEncoder implements AutoCloseable {
    static final int OPENING = 1;
    static final int ORDERS = 2;
    static final int TICK = 3;

    private final ValueCodec codec;
    private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    private final ByteArrayOutputStream block = new ByteArrayOutputStream();
    private final DataOutputStream out = new DataOutputStream(
            new BufferedOutputStream(new DeflaterOutputStream(block, deflater, 1 << 13, true), 1 << 15));
    private final long[] lastInputs = new long[Journal.INPUT_WORDS];
    private final long[] lastCommand = new long[Journal.COMMAND_WORDS];
    private @Nullable Orders lastOrders;

    InputEncoder(ValueCodec codec) {
        this.codec = codec;
        codec.forget();
    }

    void open(Opening opening) throws IOException {
        value(OPENING, opening);
    }

    @SuppressWarnings("ReferenceEquality") // Orders are new when they are another object.
    void tick(Journal.Entry entry) throws IOException {
        if (entry.orders != null && entry.orders != lastOrders) {
            lastOrders = entry.orders;
            value(ORDERS, entry.orders);
        }
        out.write(TICK);
        tape(entry.inputs, lastInputs);
        tape(entry.command, lastCommand);
    }

    /** All that was added since the last block. */
    byte[] takeBlock() throws IOException {
        out.flush();
        byte[] bytes = block.toByteArray();
        block.reset();
        return bytes;
    }

    private void value(int kind, Object value) throws IOException {
        byte[] json = codec.write(value);
        out.write(kind);
        out.writeInt(json.length);
        out.write(json);
    }

    private void tape(Tape tape, long[] last) throws IOException {
        out.writeShort(tape.size());
        for (int i = 0; i < tape.size(); i++) {
            out.writeLong(tape.word(i) - last[i]);
            last[i] = tape.word(i);
        }
    }

    @Override
    public void close() {
        deflater.end();
    }
}
