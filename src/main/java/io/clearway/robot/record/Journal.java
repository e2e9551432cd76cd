package io.clearway.robot.record;

import io.clearway.core.model.Tape;
import io.clearway.core.motion.Route;
import io.clearway.navigate.estimate.PoseBatch;
import io.clearway.navigate.estimate.PoseFix;
import io.clearway.robot.io.DriveCommand;
import io.clearway.robot.loop.ControlLoop;
import io.clearway.robot.loop.Orders;
import io.clearway.robot.loop.Tick;
import io.clearway.robot.loop.TickInputs;
import io.clearway.robot.setup.RobotSetup;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries each tick from the control thread to the recorder's, through a ring that neither ever waits for. */
final class Journal implements ControlLoop.Witness {
    /** Ten seconds of ticks, which is how long the disk may stall before the recording has a gap. */
    private static final int CAPACITY = 1024;
    /** Room for a tick's inputs with a full batch of poses, and for its command. */
    static final int INPUT_WORDS = 2 * Tape.sizeOf(new TickInputs()) + PoseBatch.CAPACITY * Tape.sizeOf(new PoseFix());

    static final int COMMAND_WORDS = 2 * Tape.sizeOf(new DriveCommand());

    static final class Entry {
        final Tape inputs = new Tape(INPUT_WORDS);
        final Tape command = new Tape(COMMAND_WORDS);
        double now;

        @Nullable
        Orders orders;
        /** Whether {@link Journal#checkpoint} is the state just before this tick. */
        boolean checkpointed;
    }

    /** Whose turn it is with the checkpoint's tapes. */
    private enum Turn {
        NOBODY,
        CONTROL,
        RECORDER
    }

    private final Entry[] ring = Stream.generate(Entry::new).limit(CAPACITY).toArray(Entry[]::new);
    private final Tape[] tapes;
    private final AtomicReference<Turn> turn = new AtomicReference<>(Turn.CONTROL);
    private @Nullable Route followed;
    private volatile long written;
    private volatile long read;
    /** After a lost tick, later ones are no use until there is a new checkpoint. */
    private volatile boolean broken = true;

    Journal(RobotSetup setup) {
        // Measuring a tick touches its fields, so it is done on one that no thread runs.
        try (Tick idle = new Tick(setup)) {
            tapes = idle.parts().stream()
                    .map(part -> new Tape(Tape.sizeOf(part)))
                    .toArray(Tape[]::new);
        }
    }

    @Override
    public void before(Tick tick) {
        if (written - read == CAPACITY) {
            broken = true;
            return;
        }
        Entry entry = ring[(int) (written % CAPACITY)];
        entry.checkpointed = turn.get() == Turn.CONTROL;
        if (entry.checkpointed) {
            for (int part = 0; part < tapes.length; part++) {
                tapes[part].save(tick.parts().get(part));
            }
            followed = tick.report().route;
            broken = false;
            turn.set(Turn.RECORDER);
        }
    }

    @Override
    public void after(TickInputs inputs, DriveCommand command) {
        if (!broken) {
            long next = written;
            Entry entry = ring[(int) (next % CAPACITY)];
            entry.inputs.save(inputs);
            entry.command.save(command);
            entry.now = inputs.now;
            entry.orders = inputs.orders;
            written = next + 1;
        }
    }

    /** The oldest tick, which stays until {@link #done}. */
    Optional<Entry> peek() {
        return read == written ? Optional.empty() : Optional.of(ring[(int) (read % CAPACITY)]);
    }

    void done(Entry entry) {
        // The ring must not keep old worlds and routes alive.
        entry.orders = null;
        if (entry.checkpointed) {
            turn.set(Turn.NOBODY);
        }
        long next = read + 1;
        read = next;
    }

    boolean broken() {
        return broken;
    }

    /** Has the next tick bring a checkpoint, unless one is on its way. */
    void requestCheckpoint() {
        turn.compareAndSet(Turn.NOBODY, Turn.CONTROL);
    }

    Checkpoint checkpoint() {
        return new Checkpoint(
                Optional.ofNullable(followed),
                Stream.of(tapes)
                        .map(tape -> IntStream.range(0, tape.size())
                                .mapToLong(tape::word)
                                .toArray())
                        .toList());
    }
}
