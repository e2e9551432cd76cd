package io.clearway.robot.record;

import io.clearway.core.model.Tape;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.loop.Orders;
import io.clearway.robot.loop.TickInputs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Unpacks what {@link InputEncoder} packed. */
final class InputDecoder implements AutoCloseable {
    /** Room for an opening with the largest map. */
    private static final int MAX_BLOCK_BYTES = 128 << 20;

    private final Recordings.Listener listener;
    private final ValueCodec codec = new ValueCodec();
    private final Inflater inflater = new Inflater();
    private final Tape inputTape = new Tape(Journal.INPUT_WORDS);
    private final Tape commandTape = new Tape(Journal.COMMAND_WORDS);
    private final TickInputs inputs = new TickInputs();
    private final DriveCommand command = new DriveCommand();
    private boolean opened;

    InputDecoder(Recordings.Listener listener) {
        this.listener = listener;
    }

    void take(byte[] block) throws IOException, DataFormatException {
        for (ByteBuffer in = inflate(block); in.hasRemaining(); ) {
            int kind = in.get();
            if (kind == InputEncoder.OPENING && !opened) {
                opened = true;
                listener.opened(value(in, Opening.class));
            } else if (kind == InputEncoder.ORDERS && opened) {
                inputs.orders = value(in, Orders.class);
            } else if (kind == InputEncoder.TICK && opened) {
                restore(in, inputTape, inputs);
                restore(in, commandTape, command);
                listener.tick(inputs, command);
            } else {
                throw new DataFormatException("an item is unknown or out of place");
            }
        }
    }

    private ByteBuffer inflate(byte[] block) throws DataFormatException {
        inflater.setInput(block);
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        byte[] part = new byte[1 << 15];
        for (int count = inflater.inflate(part); count > 0; count = inflater.inflate(part)) {
            whole.write(part, 0, count);
            if (whole.size() > MAX_BLOCK_BYTES) {
                throw new DataFormatException("a block is too large");
            }
        }
        return ByteBuffer.wrap(whole.toByteArray());
    }

    private <T> T value(ByteBuffer in, Class<T> type) throws IOException {
        byte[] json = new byte[Math.min(in.getInt(), in.remaining())];
        in.get(json);
        return codec.read(json, type);
    }

    private static void restore(ByteBuffer in, Tape tape, Tape.Content content) {
        tape.resize(in.getShort());
        for (int i = 0; i < tape.size(); i++) {
            tape.setWord(i, tape.word(i) + in.getLong());
        }
        tape.restore(content);
    }

    @Override
    public void close() {
        inflater.end();
    }
}
